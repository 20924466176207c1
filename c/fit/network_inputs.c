#include "fit/network_inputs.h"

#include <math.h>

_Static_assert(SARGE_MAX_FOUND <= SARGE_NETWORK_PEAKS, "the network sees every peak");

/* With fewer events than this for each feature, the network would learn them by heart. */
#define EVENTS_PER_FEATURE 64
/* Scales and correlations come from this many of the newest lessons. */
#define LESSONS_LOOKED_AT 24
/* Added to each input's variance, so that what hardly varies is not blown up. */
#define DAMPING 0.003

static void add_feature(sarge_network *network, int32_t most, sarge_feature feature) {
  bool known = network->features == most;
  for (int32_t k = 0; k < network->features && !known; k++) {
    known = memcmp(&network->feature[k], &feature, sizeof feature) == 0;
  }
  if (!known) {
    network->feature[network->features++] = feature;
  }
}

/* Matrix elements are made of invariants. Those of the smallest sets come first. */
static int32_t rank_of(int32_t n, sarge_feature feature) {
  const int32_t size = __builtin_popcount(feature.set);
  if (feature.reduction != SARGE_WHOLE) {
    return -1;
  }
  if (feature.quantity == SARGE_MASS || feature.quantity == SARGE_T) {
    return size >= n - 1 || size == 1 ? 0 : size - (feature.quantity == SARGE_MASS);
  }
  const bool of_frame = feature.quantity == SARGE_PT || feature.quantity == SARGE_RAPIDITY ||
                        feature.quantity >= SARGE_PLUS;
  return of_frame && (size == 1 || size == n) ? 1 : -1;
}

void sarge_choose_inputs(const sarge_fit_data *data, int32_t events) {
  const sarge_model *model = data->model;
  sarge_network *network = &data->model->network;
  const int32_t most = (int32_t)fmin((double)events / EVENTS_PER_FEATURE, SARGE_NETWORK_FEATURES);
  network->features = 0;
  for (int32_t k = 0; k < model->shape.terms; k++) {
    add_feature(network, most, model->shape.term[k].feature);
  }
  for (int32_t k = 0; k < model->shape.cuts; k++) {
    add_feature(network, most, model->shape.cut[k].feature);
  }
  for (int32_t rank = 0; rank < model->n; rank++) {
    for (int32_t k = 0; k < data->features; k++) {
      if (rank_of(model->n, data->feature[k]) == rank) {
        add_feature(network, most, data->feature[k]);
      }
    }
  }
  network->peaks = model->peaks;
  for (int32_t k = 0; k < model->peaks; k++) {
    network->peak[k].set = model->peak[k].set;
    network->peak[k].centre = model->peak[k].centre;
    network->peak[k].width = model->peak[k].width;
  }
}

/* Each input for these events in turn. */
static void find_plain(const sarge_fit_data *data, int32_t first, int32_t events,
                       const double *target, float *plain) {
  data->kernel->inputs(data->model->n, data->group + first / SARGE_GROUP, events / SARGE_GROUP,
                       &data->model->network, target + first, plain);
}

/* The first look is at a scale so small that nothing is clipped. */
static void standardise(const sarge_fit_data *data, int32_t events, const double *target,
                        float *plain) {
  const float small = 0x1p-10F;
  sarge_network *network = &data->model->network;
  const int32_t inputs = sarge_network_inputs(network);
  for (int32_t k = 0; k < inputs; k++) {
    network->mean[k] = 0;
    network->scale[k] = k == 0 ? 1 : small;
  }
  find_plain(data, 0, events, target, plain);
  for (ptrdiff_t k = 1; k < inputs; k++) {
    double sum = 0;
    double squares = 0;
    for (ptrdiff_t i = 0; i < events; i++) {
      const double x = (double)(plain[k * events + i] / small);
      sum += x;
      squares += x * x;
    }
    const double mean = sum / events;
    const double variance = fmax(squares / events - mean * mean, 0) + 1e-8 * squares / events;
    network->mean[k] = (float)mean;
    network->scale[k] = (float)fmin(1 / sqrt(variance + 0x1p-200), SARGE_LARGEST_INPUT_SCALE);
  }
  find_plain(data, 0, events, target, plain);
}

/* Replaces the inputs' sums of products by the inverse of the Cholesky factor of their means. */
static void invert_factor(sarge_fit_data *data, const sarge_white_inputs *w, int32_t events) {
  const ptrdiff_t size = w->padded;
  double *factor = SARGE_TAKE(data, double, size);
  double *inverse = SARGE_TAKE(data, double, size *size);
  memset(inverse, 0, sizeof *inverse * (size_t)(size * size));
  for (ptrdiff_t j = 0; j < w->inputs; j++) {
    const float *products = w->whitening + j * size;
    double *row = inverse + j * size;
    double rest = (double)products[j] / events + DAMPING;
    row[j] = 1;
    for (ptrdiff_t k = 0; k < j; k++) {
      factor[k] = 0;
      for (ptrdiff_t i = 0; i <= k; i++) {
        factor[k] += inverse[k * size + i] * (double)products[i];
      }
      factor[k] /= events;
      rest -= factor[k] * factor[k];
      for (ptrdiff_t i = 0; i <= k; i++) {
        row[i] -= factor[k] * inverse[k * size + i];
      }
    }
    const double scale = 1 / sqrt(fmax(rest, DAMPING));
    for (ptrdiff_t i = 0; i <= j; i++) {
      row[i] *= scale;
    }
  }
  for (ptrdiff_t i = 0; i < size * size; i++) {
    w->whitening[i] = fabs(inverse[i]) > 0x1p-30 ? (float)inverse[i] : 0;
  }
}

sarge_white_inputs sarge_whiten_inputs(sarge_fit_data *data, int32_t events, const double *target) {
  const int32_t inputs = sarge_network_inputs(&data->model->network);
  const int32_t padded =
      (inputs + SARGE_FEWEST_UNITS - 1) / SARGE_FEWEST_UNITS * SARGE_FEWEST_UNITS;
  const int32_t looked_at = (int32_t)fmin(events, LESSONS_LOOKED_AT * SARGE_LESSON);
  sarge_white_inputs w = {inputs, padded, SARGE_TAKE(data, float, padded *padded), NULL};
  char *const mark = data->scratch;
  float *plain = SARGE_TAKE(data, float, looked_at *inputs);
  float *turned = SARGE_TAKE(data, float, looked_at *padded);
  standardise(data, looked_at, target, plain);
  for (ptrdiff_t i = 0; i < looked_at; i++) {
    for (ptrdiff_t k = 0; k < padded; k++) {
      turned[i * padded + k] = k < inputs ? plain[k * looked_at + i] : 0;
    }
  }
  data->kernel->multiply(padded, looked_at, padded, (sarge_matrix){turned, 1, padded}, turned,
                         w.whitening);
  invert_factor(data, &w, looked_at);
  data->scratch = mark;

  plain = SARGE_TAKE(data, float, SARGE_LESSON *inputs);
  w.values = SARGE_TAKE(data, float, events *padded);
  for (int32_t first = 0; first < events; first += SARGE_LESSON) {
    find_plain(data, first, SARGE_LESSON, target, plain);
    for (int32_t row = 0; row < padded; row += SARGE_FEWEST_UNITS) { /* the rest of a row is 0 */
      data->kernel->multiply(
          SARGE_FEWEST_UNITS, (int32_t)fmin(row + SARGE_FEWEST_UNITS, inputs), SARGE_LESSON,
          (sarge_matrix){w.whitening + (ptrdiff_t)row * padded, padded, 1}, plain,
          w.values + (ptrdiff_t)first * padded + (ptrdiff_t)row * SARGE_LESSON);
    }
  }
  return w;
}

void sarge_absorb_whitening(sarge_fit_data *data, const sarge_white_inputs *white) {
  sarge_network *network = &data->model->network;
  float *plain = SARGE_TAKE(data, float, white->padded * network->units);
  data->kernel->multiply(white->padded, white->inputs, network->units,
                         (sarge_matrix){white->whitening, 1, white->padded}, network->weight,
                         plain);
  for (int32_t i = 0; i < white->inputs * network->units; i++) {
    network->weight[i] =
        fminf(fmaxf(plain[i], -SARGE_LARGEST_NETWORK_WEIGHT), SARGE_LARGEST_NETWORK_WEIGHT);
  }
}
