#include "search/suspects.h"

#include <math.h>

static const sarge_resonance likely_names[SARGE_LIKELY_NAMES] = {
    {80.4, 2.1}, {91.19, 2.5}, {125, 0.005}, {173, 1.5}};

/* A peak that drawn events have found too faint this many times goes to no further fit. */
#define MOST_FITS 3
/* Lines pass over a peak if the model has a guess at it, which may be up to this wide, over its
 * mass. */
#define WIDEST_HIDING_GUESS 0.09
/* A name's width may be a mere guess, so it stands for any peak within this many of the larger
 * width. */
#define NAME_WIDTHS 3

void sarge_start_suspects(sarge_suspects *table, int32_t n) {
  for (int32_t second = 1; second < n; second++) {
    for (int32_t first = 0; first < second; first++) {
      sarge_add_suspect(table, SARGE_PAIR)->of.pair = 1U << first | 1U << second;
    }
  }
  for (int32_t k = 0; k < SARGE_LIKELY_NAMES && n <= SARGE_MAX_TREE; k++) {
    sarge_add_suspect(table, SARGE_NAME)->of.name =
        (sarge_name){likely_names[k], SARGE_LIKELY_NAME};
  }
  (void)sarge_add_suspect(table, SARGE_BEAMS);
  (void)sarge_add_suspect(table, SARGE_EDGE);
}

sarge_edge_tests sarge_edge_tests_of(const sarge_suspects *table) {
  for (const sarge_suspect *SARGE_EACH_SUSPECT(row, table)) {
    if (row->kind == SARGE_EDGE) {
      return row->of.edge;
    }
  }
  return (sarge_edge_tests){.answers = 0};
}

int32_t sarge_count_suspects(const sarge_suspects *table, int32_t kind) {
  int32_t count = 0;
  for (const sarge_suspect *SARGE_EACH_SUSPECT(row, table)) {
    count += row->kind == kind;
  }
  return count;
}

sarge_suspect *sarge_add_suspect(sarge_suspects *table, int32_t kind) {
  SARGE_ASSERT(table->count < SARGE_MAX_SUSPECTS);
  sarge_suspect *row = &table->row[table->count++];
  memset(row, 0, sizeof *row);
  row->kind = kind;
  return row;
}

void sarge_remove_suspect(sarge_suspects *table, sarge_suspect *row) {
  memmove(row, row + 1, sizeof *row * (size_t)(table->row + --table->count - row));
}

static bool is_callers_name(const sarge_suspect *row) {
  return row->kind == SARGE_NAME && row->of.name.origin != SARGE_LIKELY_NAME;
}

void sarge_insert_names(sarge_suspects *table, const sarge_named_peaks *named) {
  sarge_suspect *row_of[SARGE_MAX_PEAKS] = {NULL};
  for (sarge_suspect *SARGE_EACH_SUSPECT(row, table)) {
    int32_t k = 0;
    if (!is_callers_name(row)) {
      continue;
    }
    while (k < named->count && (named->peak[k].mass != row->of.name.resonance.mass ||
                                named->peak[k].width != row->of.name.resonance.width)) {
      k++;
    }
    if (k < named->count && row_of[k] == NULL) {
      row_of[k] = row;
    } else {
      sarge_remove_suspect(table, row--);
    }
  }
  for (int32_t k = 0; k < named->count; k++) {
    sarge_suspect *row = row_of[k] != NULL ? row_of[k] : sarge_add_suspect(table, SARGE_NAME);
    row->of.name =
        (sarge_name){named->peak[k], k < named->superseded ? SARGE_EARLIER_NAME : SARGE_GIVEN_NAME};
  }
}

/* A refuted row gives way first, and then the oldest dormant one, which lines and names would find
 * again. */
static bool make_room_for_peak(sarge_suspects *table) {
  sarge_suspect *weakest = NULL;
  if (sarge_count_suspects(table, SARGE_PEAK) < SARGE_MAX_SUSPECTED_PEAKS) {
    return true;
  }
  for (sarge_suspect *SARGE_EACH_SUSPECT(row, table)) {
    if (row->kind == SARGE_PEAK && row->status >= SARGE_DORMANT &&
        (weakest == NULL || row->status > weakest->status)) {
      weakest = row;
    }
  }
  if (weakest != NULL) {
    sarge_remove_suspect(table, weakest);
  }
  return weakest != NULL;
}

sarge_suspect *sarge_insert_peak(sarge_suspects *table, sarge_set_peak peak) {
  for (sarge_suspect *SARGE_EACH_SUSPECT(row, table)) {
    if (row->kind == SARGE_PEAK && row->of.peak.at.set == peak.set &&
        sarge_same_resonance(row->of.peak.at.resonance, peak.resonance)) {
      return row;
    }
  }
  if (!make_room_for_peak(table)) {
    return NULL;
  }
  sarge_suspect *row = sarge_add_suspect(table, SARGE_PEAK);
  row->status = SARGE_DORMANT;
  row->of.peak.at = peak;
  return row;
}

static void confirm_row(sarge_suspect *row, int32_t most_fits) {
  if (row->status != SARGE_CONFIRMED && row->fits < most_fits) {
    row->status = SARGE_CONFIRMED;
    row->fits++;
  }
}

void sarge_confirm_peak(sarge_suspects *table, const sarge_model *model, sarge_set_peak peak) {
  const sarge_peak *own = sarge_find_peak(model, peak);
  if (own != NULL && own->carried > SARGE_LEAST_CARRIED &&
      sarge_resonance_of(model, own).width < peak.resonance.width) {
    peak = sarge_set_peak_of(model, own);
  }
  sarge_suspect *row = sarge_insert_peak(table, peak);
  if (row == NULL) {
    table->lost = fmax(table->lost, SARGE_FAINT_PEAK);
    return;
  }
  row->of.peak.at = peak;
  row->of.peak.was_probed = true;
  row->status = row->status == SARGE_REFUTED ? SARGE_DORMANT : row->status;
  confirm_row(row, sarge_lacks_peak(model, peak) ? MOST_FITS : 0);
}

void sarge_confirm_exchange(sarge_suspects *table, const sarge_model *model, uint32_t pair) {
  for (sarge_suspect *SARGE_EACH_SUSPECT(row, table)) {
    if (row->kind == SARGE_PAIR && row->of.pair == pair) {
      confirm_row(row, sarge_lacks_images(model, pair) ? MOST_FITS : 1);
    }
  }
}

int32_t sarge_count_confirmed_rows(const sarge_suspects *table) {
  int32_t count = 0;
  for (const sarge_suspect *SARGE_EACH_SUSPECT(row, table)) {
    count += row->status == SARGE_CONFIRMED;
  }
  return count;
}

bool sarge_name_is_answered(const sarge_suspects *table, sarge_resonance named) {
  bool answered = false;
  for (const sarge_suspect *SARGE_EACH_SUSPECT(row, table)) {
    if (row->kind == SARGE_PEAK && (row->status == SARGE_CONFIRMED ||
                                    (row->status == SARGE_ADOPTED && row->of.peak.has_carried))) {
      const sarge_resonance own = row->of.peak.at.resonance;
      const double width = NAME_WIDTHS * fmax(own.width, named.width);
      answered = answered || sarge_same_resonance((sarge_resonance){own.mass, width},
                                                  (sarge_resonance){named.mass, width});
    }
  }
  return answered;
}

void sarge_list_confirmed(const sarge_suspects *table, sarge_confirmed *confirmed) {
  confirmed->likeness = table->likeness;
  confirmed->reach = sarge_edge_tests_of(table).reach;
  confirmed->peaks = confirmed->pairs = 0;
  for (const sarge_suspect *SARGE_EACH_SUSPECT(row, table)) {
    if (row->status == SARGE_CONFIRMED && row->kind == SARGE_PEAK &&
        confirmed->peaks < SARGE_MAX_CONFIRMED) {
      confirmed->peak[confirmed->peaks++] = row->of.peak.at;
    } else if (row->status == SARGE_CONFIRMED && row->kind == SARGE_PAIR &&
               confirmed->pairs < SARGE_MAX_CONFIRMED) {
      confirmed->pair[confirmed->pairs++] = row->of.pair;
    }
  }
}

/* While the model had the guess, lines passed over its place. So if it was real after all,
 * nothing else would find it again. */
static void note_dropped(sarge_suspect *row) {
  const sarge_suspected_peak *peak = &row->of.peak;
  const sarge_resonance r = peak->at.resonance;
  if (peak->was_probed || r.width >= WIDEST_HIDING_GUESS * r.mass) {
    row->status = peak->was_probed || peak->has_carried ? SARGE_DORMANT : SARGE_REFUTED;
    row->checks_left += peak->was_probed && row->checks_left == 0;
  } else {
    row->status = SARGE_TO_ASK;
    row->checks_left = 1;
  }
}

/* A peak that carries nothing wanders from fit to fit, and must not take a real one's row with it.
 */
static void note_adopted(sarge_suspect *row, const sarge_model *model, const sarge_peak *own) {
  sarge_suspected_peak *peak = &row->of.peak;
  const bool carries = own->carried > SARGE_LEAST_CARRIED;
  if (carries || !(peak->was_probed || peak->has_carried)) {
    peak->at = sarge_set_peak_of(model, own);
  }
  peak->was_probed = peak->was_probed || own->confirmed;
  peak->has_carried = peak->has_carried || carries;
  row->status = SARGE_ADOPTED;
}

void sarge_review_peaks(sarge_suspects *table, const sarge_model *model) {
  bool has_row[SARGE_MAX_FOUND] = {false};
  int32_t taken[SARGE_SUSPECT_KINDS] = {0};
  for (sarge_suspect *SARGE_EACH_SUSPECT(row, table)) {
    if (row->status == SARGE_CONFIRMED && ++taken[row->kind] <= SARGE_MAX_CONFIRMED) {
      row->status = SARGE_ADOPTED;
    }
    if (row->kind != SARGE_PEAK || row->status == SARGE_CONFIRMED) {
      continue;
    }
    const sarge_peak *own = sarge_find_peak(model, row->of.peak.at);
    if (own != NULL && has_row[own - model->peak] && own->carried > SARGE_LEAST_CARRIED) {
      sarge_remove_suspect(table, row--);
    } else if (own != NULL) {
      has_row[own - model->peak] = true;
      note_adopted(row, model, own);
    } else if (row->status == SARGE_ADOPTED) {
      note_dropped(row);
    }
  }
  for (const sarge_peak *own = model->peak; own < model->peak + model->peaks; own++) {
    sarge_suspect *row = has_row[own - model->peak] || sarge_is_single(own->set)
                             ? NULL
                             : sarge_insert_peak(table, sarge_set_peak_of(model, own));
    if (row != NULL && row->status != SARGE_CONFIRMED) {
      note_adopted(row, model, own);
    }
  }
}
