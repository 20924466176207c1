/* One description of the layout serves both directions: each field passes through `transfer`. */
#include "learning/state_format.h"

#include <float.h>

#define FORMAT_VERSION 1
#define MAGIC "SARGE\r\n\x1a"
enum { MAGIC_SIZE = 8, HEADER_SIZE = MAGIC_SIZE + 8, CHECKSUM_SIZE = 4 };

typedef struct {
  uint8_t *out;      /* for writing; with `in` NULL too, only the size is counted */
  const uint8_t *in; /* for reading */
  size_t at, size;
  bool invalid, no_memory;
} codec;

uint32_t sarge_checksum(const uint8_t *bytes, size_t size) {
  uint32_t crc = UINT32_MAX;
  for (size_t i = 0; i < size; i++) {
    crc ^= bytes[i];
    for (int32_t bit = 0; bit < 8; bit++) {
      crc = (crc >> 1) ^ (0xEDB88320 & -(crc & 1));
    }
  }
  return ~crc;
}

/* Moves a little-endian number from low to high. A bad one comes back as `low`, so that whatever
 * follows stays in bounds. */
static uint64_t transfer(codec *c, uint64_t value, size_t width, uint64_t low, uint64_t high) {
  if (c->in != NULL) {
    c->invalid = c->invalid || width > c->size - c->at;
    if (c->invalid) {
      return low;
    }
    value = 0;
  }
  for (size_t i = 0; i < width; i++, c->at++) {
    if (c->in != NULL) {
      value |= (uint64_t)c->in[c->at] << (8 * i);
    } else if (c->out != NULL) {
      c->out[c->at] = (uint8_t)(value >> (8 * i));
    }
  }
  c->invalid = c->invalid || value < low || value > high;
  return c->invalid ? low : value;
}

static void transfer_word(codec *c, uint64_t *word) {
  *word = transfer(c, *word, 8, 0, UINT64_MAX);
}

static void transfer_flag(codec *c, bool *flag) { *flag = transfer(c, *flag, 1, 0, 1); }

static void transfer_count(codec *c, int32_t *count, int32_t most) {
  *count = (int32_t)transfer(c, (uint64_t)*count, 4, 0, (uint64_t)most);
}

/* Positive numbers are ordered as their bits are. */
static void transfer_factor(codec *c, double *x) {
  *x = sarge_from_bits(transfer(c, sarge_bits(*x), 8, sarge_bits(1 / SARGE_LARGEST_FACTOR),
                                sarge_bits(SARGE_LARGEST_FACTOR)));
}

static void transfer_float(codec *c, float *x) {
  uint32_t bits = 0;
  memcpy(&bits, x, sizeof bits);
  bits = (uint32_t)transfer(c, bits, 4, (127U - 100) << 23, (127U + 100) << 23);
  memcpy(x, &bits, sizeof bits);
}

static void transfer_sample(codec *c, sarge_model *model) {
  const int32_t features = sarge_model_features(model);
  const int32_t capacity = sarge_model_capacity(model);
  int32_t size = model->size;
  int32_t next = model->next;
  transfer_count(c, &size, capacity);
  transfer_count(c, &next, capacity - 1);
  c->invalid = c->invalid || (size < capacity && next != size);
  if (c->invalid || size == 0) {
    return;
  }
  if (!sarge_model_allocate_sample(model)) {
    c->invalid = c->no_memory = true;
    return;
  }
  model->size = size;
  model->next = next;
  for (int32_t i = 0; i < size; i++) {
    sarge_record *record = &model->record[i];
    transfer_float(c, &record->weight);
    transfer_float(c, &record->antenna);
    record->contribution =
        (uint32_t)transfer(c, record->contribution, 4, 0, sarge_bits(SARGE_LARGEST_SUM) >> 32);
  }
  for (int32_t feature = 0; feature <= features; feature++) {
    uint8_t *bin = sarge_model_column(model, feature);
    for (int32_t i = 0; i < size; i++) {
      bin[i] =
          (uint8_t)transfer(c, bin[i], 1, 0, (feature < features ? SARGE_BINS : SARGE_STRATA) - 1);
    }
  }
}

static void transfer_model(codec *c, sarge_model **place) {
  const sarge_model_key key = transfer(c, *place ? (*place)->key : 0, 8, UINT64_C(2) << 29,
                                       ((SARGE_MAX_SELECTED + UINT64_C(1)) << 29) - 1);
  if (*place == NULL) {
    *place = sarge_model_create(key);
  }
  sarge_model *model = *place;
  if (model == NULL) {
    c->invalid = c->no_memory = true;
    return;
  }
  transfer_flag(c, &model->fitted);
  model->interval = (int64_t)transfer(c, (uint64_t)model->interval, 8, 1, INT64_MAX / 2);
  model->countdown = (int64_t)transfer(c, (uint64_t)model->countdown, 8, 0, INT64_MAX / 2);
  transfer_factor(c, &model->shape.norm);
  transfer_factor(c, &model->shape.flat_factor);
  for (int32_t feature = 0; feature < sarge_model_features(model); feature++) {
    for (int32_t bin = 0; bin < SARGE_BINS; bin++) {
      uint16_t *level = &model->shape.level[feature][bin];
      *level = (uint16_t)transfer(c, *level, 2, SARGE_LEVEL_ONE - SARGE_LEVEL_RANGE,
                                  SARGE_LEVEL_ONE + SARGE_LEVEL_RANGE);
    }
  }
  transfer_sample(c, model);
}

static void transfer_last_event(codec *c, sarge_learning *learning) {
  int32_t place = 0; /* from 1; 0 for none */
  for (int32_t i = 0; i < learning->count; i++) {
    place = learning->model[i] == learning->last.model ? i + 1 : place;
  }
  transfer_count(c, &place, learning->count);
  if (place == 0 || c->invalid) {
    return;
  }
  sarge_model *model = learning->last.model = learning->model[place - 1];
  transfer_flag(c, &learning->last.recorded);
  transfer_flag(c, &learning->last.fed);
  const uint64_t sum = transfer(c, sarge_bits(learning->last.sum), 8, 0, UINT64_MAX);
  c->invalid = c->invalid || (sum & INT64_MAX) > sarge_bits(SARGE_LARGEST_SUM) ||
               (learning->last.recorded && model->size == 0);
  learning->last.sum = sarge_from_bits(sum);
}

static void transfer_state(codec *c, sarge_state *state) {
  sarge_learning *learning = &state->learning;
  transfer_flag(c, &state->resumable);
  for (int32_t word = 0; word < SARGE_KEY_PURPOSE; word++) {
    transfer_word(c, &state->stream.key[word]);
  }
  transfer_word(c, &state->stream.next);
  transfer_word(c, &state->stream.substreams);
  transfer_flag(c, &learning->started);
  transfer_flag(c, &learning->frozen);
  transfer_count(c, &learning->count, SARGE_MAX_MODELS);
  for (int32_t i = 0; i < learning->count; i++) {
    transfer_model(c, &learning->model[i]);
  }
  transfer_last_event(c, learning);
}

static uint64_t transfer_any32(codec *c, uint64_t value) {
  return transfer(c, value, 4, 0, UINT32_MAX);
}

size_t sarge_state_encode(sarge_state *state, uint8_t *bytes) {
  codec c = {.out = bytes, .at = HEADER_SIZE};
  transfer_state(&c, state);
  const size_t body_end = c.at;
  if (bytes != NULL) {
    memcpy(bytes, MAGIC, MAGIC_SIZE); // NOLINT(bugprone-not-null-terminated-result)
    c.at = MAGIC_SIZE;
    (void)transfer_any32(&c, FORMAT_VERSION);
    (void)transfer_any32(&c, body_end + CHECKSUM_SIZE);
    c.at = body_end;
    (void)transfer_any32(&c, sarge_checksum(bytes, body_end));
  }
  return body_end + CHECKSUM_SIZE;
}

static sarge_status check_envelope(const uint8_t *bytes, size_t size, const char *name,
                                   sarge_report *report) {
  if (memcmp(bytes, MAGIC, size < MAGIC_SIZE ? size : MAGIC_SIZE) != 0) {
    return SARGE_FAIL(report, SARGE_BAD_FILE, "'%s' is not a SARGE state file", name);
  }
  if (size < HEADER_SIZE + CHECKSUM_SIZE) {
    return SARGE_FAIL(report, SARGE_BAD_FILE, "'%s' is truncated: it has %zu bytes", name, size);
  }
  codec c = {.in = bytes, .at = MAGIC_SIZE, .size = size};
  const uint32_t version = (uint32_t)transfer_any32(&c, 0);
  const size_t stated = (size_t)transfer_any32(&c, 0);
  if (version != FORMAT_VERSION) {
    return SARGE_FAIL(report, SARGE_BAD_FILE,
                      "'%s' has format version %u, but SARGE %s reads version %d", name, version,
                      SARGE_VERSION, FORMAT_VERSION);
  }
  if (stated != size) {
    return SARGE_FAIL(report, SARGE_BAD_FILE, "'%s' is %s: it has %zu bytes and should have %zu",
                      name, size < stated ? "truncated" : "too long", size, stated);
  }
  c.at = size - CHECKSUM_SIZE;
  if (transfer_any32(&c, 0) != sarge_checksum(bytes, size - CHECKSUM_SIZE)) {
    return SARGE_FAIL(report, SARGE_BAD_FILE, "'%s' is damaged: its checksum is wrong", name);
  }
  return SARGE_OK;
}

sarge_status sarge_state_decode(sarge_state *state, const uint8_t *bytes, size_t size,
                                const char *name, sarge_report *report) {
  SARGE_TRY(check_envelope(bytes, size, name, report));
  codec c = {.in = bytes, .at = HEADER_SIZE, .size = size - CHECKSUM_SIZE};
  transfer_state(&c, state);
  if (c.no_memory) {
    return SARGE_FAIL(report, SARGE_NO_MEMORY, "no memory to load '%s'", name);
  }
  if (c.invalid || c.at != c.size) {
    return SARGE_FAIL(report, SARGE_BAD_FILE, "'%s' holds an impossible value near byte %zu", name,
                      c.at);
  }
  return SARGE_OK;
}
