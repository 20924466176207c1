/* The public calls for the caller's histograms. */
#include "api/generator.h"
#include "results/estimate.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

sarge_status sarge_fill(sarge_generator *generator, int32_t histogram, int32_t bin,
                        double contribution) {
  sarge_patterns *patterns = &generator->patterns;
  if (!sarge_is_finite(contribution)) {
    sarge_note_not_finite(generator, contribution);
  }
  if (patterns->last.parts == 0) {
    return SARGE_FAIL(
        &generator->failure, SARGE_BAD_ARGUMENT,
        "no single event is open to fill a bin: a batch has a call of its own for that");
  }
  if (patterns->last.part[0].pattern == NULL) {
    return sarge_prepare_result(generator);
  }
  return sarge_fill_event(patterns, &patterns->last, histogram, bin, contribution)
             ? SARGE_OK
             : sarge_no_room_for_bin(generator);
}

sarge_status sarge_fill_batch(sarge_generator *generator, int32_t count, int32_t histogram,
                              const int32_t *bins, const double *contributions) {
  sarge_fed_batch *batch = generator->patterns.batch;
  if (count == 0) {
    return SARGE_OK;
  }
  if (batch == NULL) {
    return SARGE_FAIL(
        &generator->failure, SARGE_BAD_ARGUMENT,
        "the fills of a batch must follow its feedback, before any call for events or results");
  }
  if (count != batch->count) {
    return SARGE_FAIL(&generator->failure, SARGE_BAD_ARGUMENT,
                      "%d events are filled, but the last batch of feedback had %d", count,
                      batch->count);
  }
  SARGE_TRY(sarge_check_array(bins, "bins", &generator->failure));
  SARGE_TRY(sarge_check_array(contributions, "contributions", &generator->failure));
  sarge_note_not_finite_in_batch(generator, contributions);
  sarge_fed_column *column =
      malloc(sizeof *column + (sizeof *contributions + sizeof *bins) * (size_t)count);
  if (column == NULL) {
    return sarge_no_memory_to_learn(generator);
  }
  column->next = NULL;
  column->histogram = histogram;
  memcpy(column->contributions, contributions, sizeof *contributions * (size_t)count);
  column->bins = memcpy(column->contributions + count, bins, sizeof *bins * (size_t)count);
  *batch->end_of_columns = column;
  batch->end_of_columns = &column->next;
  return SARGE_OK;
}

sarge_status sarge_bin(sarge_generator *generator, int32_t histogram, int32_t bin, double *sigma,
                       double *error, int32_t *trust) {
  const sarge_patterns *patterns = &generator->patterns;
  SARGE_TRY(sarge_check_array(sigma, "result", &generator->failure));
  SARGE_TRY(sarge_check_array(error, "error", &generator->failure));
  SARGE_TRY(sarge_check_array(trust, "trust code", &generator->failure));
  SARGE_TRY(sarge_prepare_result(generator));
  const sarge_summary s =
      patterns->latest != NULL
          ? sarge_estimate(patterns, patterns->latest, true, &(sarge_cell_name){0, histogram, bin})
          : (sarge_summary){.trust = SARGE_TOO_FEW_EVENTS};
  *sigma = s.mean;
  *error = s.error;
  *trust = s.trust;
  return SARGE_OK;
}

static int compare_names(const void *first, const void *second) {
  const sarge_cell_name *a = first;
  const sarge_cell_name *b = second;
  const int64_t order = a->pattern != b->pattern       ? a->pattern - b->pattern
                        : a->histogram != b->histogram ? (int64_t)a->histogram - b->histogram
                                                       : (int64_t)a->bin - b->bin;
  return (order > 0) - (order < 0);
}

/* The names of all bins in their order, for free(); NULL if memory is short. */
static sarge_cell_name *list_bins(const sarge_cells *cells) {
  sarge_cell_name *names = calloc((size_t)cells->bins + 1, sizeof *names);
  for (int32_t i = 0, count = 0; i < cells->count && names != NULL; i++) {
    names[count] = cells->cell[i].name;
    count += cells->cell[i].whole == i;
  }
  if (names != NULL) {
    qsort(names, (size_t)cells->bins, sizeof *names, compare_names);
  }
  return names;
}

static sarge_summary estimate_bin(const sarge_patterns *patterns, const sarge_cell_name *name) {
  int32_t place = name->pattern;
  for (int32_t i = 0; i < patterns->count && place == SARGE_ALL_PROCESSES; i++) {
    place = sarge_key_has_process(patterns->pattern[i]->key) && patterns->pattern[i]->key.part == 0
                ? i
                : place;
  }
  return place >= 0 ? sarge_estimate(patterns, patterns->pattern[place], true, name)
                    : (sarge_summary){.trust = SARGE_TOO_FEW_EVENTS};
}

static bool starts_histogram(const sarge_cell_name *names, int32_t i) {
  return i == 0 || names[i].pattern != names[i - 1].pattern ||
         names[i].histogram != names[i - 1].histogram;
}

void sarge_write_histograms(sarge_text *text, const sarge_patterns *patterns) {
  const int32_t count = patterns->cells.bins;
  sarge_cell_name *names = list_bins(&patterns->cells);
  text->no_memory = text->no_memory || names == NULL;
  for (int32_t first = 0, end = 0; first < count && names != NULL; first = end) {
    int32_t flagged = 0;
    int64_t failed = 0;
    int32_t worst = first;
    double most = 0;
    for (; end < count && (end == first || !starts_histogram(names, end)); end++) {
      const sarge_summary s = estimate_bin(patterns, &names[end]);
      const double relative = sarge_relative_error(&s);
      failed += s.failed;
      flagged += s.trust != SARGE_TRUSTED;
      worst = relative > most ? end : worst;
      most = fmax(most, relative);
    }
    sarge_write(text, "SARGE histogram %d", names[first].histogram);
    if (names[first].pattern != SARGE_ALL_PROCESSES) {
      sarge_write(text, " of report %d", names[first].pattern + 1);
    }
    sarge_write(text, ": %d bins, %d flagged; the worst is bin %d, with an error of %.2g%%",
                end - first, flagged, names[worst].bin, 100 * most);
    sarge_write(text, failed > 0 ? "; %" PRId64 " fills were not finite\n" : "\n", failed);
  }
  free(names);
}

/* Two blank lines part the histograms, as gnuplot's `index` wants. */
sarge_status sarge_write_bins(sarge_generator *generator, const char *path) {
  const sarge_patterns *patterns = &generator->patterns;
  SARGE_TRY(sarge_settle_batch(generator));
  SARGE_QUIET_FLOATS;
  sarge_cell_name *names = list_bins(&patterns->cells);
  sarge_text text = {NULL, 0, names == NULL};
  sarge_append(&text, "# SARGE: the mean per call in each bin. REPORT is that of its pattern, or 0 "
                      "for all processes.\n# IHIST IBIN SIGMA ERROR ITRUST REPORT\n");
  for (int32_t i = 0; i < patterns->cells.bins && names != NULL; i++) {
    const sarge_summary s = estimate_bin(patterns, &names[i]);
    sarge_write(&text, "%s%d %d %.10e %.4e %d %d\n",
                i > 0 && starts_histogram(names, i) ? "\n\n" : "", names[i].histogram, names[i].bin,
                s.mean, s.error, s.trust, names[i].pattern + 1);
  }
  const sarge_status status = sarge_write_text_file(path, &text, &generator->failure);
  free(names);
  free(text.start);
  return status;
}
