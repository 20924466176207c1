#include "search/search.h"

#include "arithmetic/elementary.h"
#include "base/float_state.h"

#include <math.h>
#include <stdlib.h>

/* It starts from this many events of the present integrand, and so many with a contribution. The
 * first number doubles for each particle beyond four, up to three times: the search then takes most
 * calls for so long that the first fits should come before it. */
#define LEAST_GATHERED 300
#define LEAST_GATHERED_PASSING 10
/* The share of the calls that a first search takes, with up to four particles and with up to six.
 */
#define USUAL_SHARE 0.6
#define LARGER_SHARE 0.75
/* In a scan, it is to be through within this share of a point, if that can be. */
#define SHARE_OF_POINT 0.45
/* Until a search has been through, each set is taken to need this many probes. */
#define PROBES_PER_SET 150
/* Probes add their share to the variance. Looks that are not urgent take at most this share of the
 * calls, and add at most this part of the variance. */
#define CALM_SHARE 0.003
#define SHARE_OF_VARIANCE 0.02
/* Weights and contributions must leave this many octaves of range for those of probes. */
#define USABLE_OCTAVES 800

static bool has_inquiries(const sarge_search *search, bool checks) {
  bool has = false;
  for (int32_t i = 0; i < search->inquiries; i++) {
    has = has || search->inquiry[i].is_check == checks;
  }
  return has;
}

static bool is_looking(const sarge_search *search) {
  return search->agenda.has_looks || has_inquiries(search, false);
}

bool sarge_search_is_pending(const sarge_search *search) {
  return search->progress.stage != SARGE_TESTED || sarge_has_checks(search) ||
         has_inquiries(search, true) || sarge_count_confirmed_rows(&search->suspects) > 0;
}

bool sarge_has_open_questions(const sarge_search *search) {
  return sarge_search_is_pending(search) || (search->looks_are_urgent && is_looking(search));
}

sarge_search_gaps sarge_gaps_of(const sarge_search *search) {
  const sarge_progress *progress = &search->progress;
  const bool has_noise = progress->test.kind == SARGE_NOISY;
  const bool were_rough = progress->stage == SARGE_TESTED &&
                          4 * progress->line_counts.rough > progress->line_counts.done;
  return (sarge_search_gaps){has_noise, has_noise || were_rough};
}

void sarge_close_inquiry(sarge_search *search, sarge_inquiry *inquiry) {
  *inquiry = search->inquiry[--search->inquiries];
}

static void drop_lines(sarge_progress *progress) {
  free(progress->lines);
  progress->lines = NULL;
}

static void plan_looks(sarge_search *search, int32_t n, bool with_pairs) {
  if (search->mean > 0 && search->progress.test.kind < SARGE_DROPS_TINY) {
    sarge_plan_looks(&search->suspects, n, with_pairs || !search->has_looked);
    search->has_looked = true;
    search->agenda = sarge_agenda_of(&search->suspects);
  }
}

void sarge_look_urgently(sarge_search *search, int32_t n, double share) {
  plan_looks(search, n, false);
  search->looks_are_urgent = true;
  search->look_share = share;
}

static bool plan_checks(sarge_search *search, int32_t n, bool only_new) {
  if (sarge_search_can_ask(search)) {
    sarge_plan_checks(&search->suspects, n, sarge_gaps_of(search).has_noise, only_new);
  }
  search->agenda = sarge_agenda_of(&search->suspects);
  return sarge_search_can_ask(search);
}

bool sarge_check_again(sarge_search *search, int32_t n) { return plan_checks(search, n, false); }

void sarge_search_take_names(sarge_search *search, int32_t n, const sarge_named_peaks *named) {
  search->names = sarge_key_of_names(named);
  if (n <= SARGE_MAX_TREE) {
    sarge_insert_names(&search->suspects, named);
    (void)plan_checks(search, n, true);
  }
}

static double share_in_scan(const sarge_progress *progress, int32_t n) {
  const int32_t sets = (1 << (n < SARGE_MAX_TREE ? n : SARGE_MAX_TREE)) - n - 2;
  const double probes =
      fmax((double)progress->probes, progress->stage == SARGE_TESTED ? 0 : PROBES_PER_SET * sets);
  const double needed =
      probes / (SHARE_OF_POINT * (double)(progress->drawn + progress->probes + 1));
  return needed > 1 ? SARGE_SCAN_SHARE : fmin(fmax(needed, SARGE_URGENT_SHARE), USUAL_SHARE);
}

void sarge_restart_search(sarge_search *search, int32_t n, bool in_scan) {
  sarge_progress *progress = &search->progress;
  for (int32_t i = search->inquiries - 1; i >= 0; i--) {
    if (search->inquiry[i].is_check) {
      sarge_close_inquiry(search, &search->inquiry[i]);
    }
  }
  drop_lines(progress);
  *progress = (sarge_progress){.share = in_scan ? share_in_scan(progress, n) : progress->share};
}

void sarge_drop_questions(sarge_search *search) {
  search->progress.stage = sarge_search_is_pending(search) ? SARGE_GATHERING : SARGE_TESTED;
  drop_lines(&search->progress);
  sarge_cancel_questions(&search->suspects);
  search->agenda = sarge_agenda_of(&search->suspects);
  search->suspects.likeness = (sarge_likeness){{0}};
  search->has_looked = search->looks_are_urgent = false;
  search->mean = search->look_share = 0;
  search->inquiries = 0;
}

/* For a kind of program that probes tell nothing of. */
static void give_up_search(sarge_search *search, int32_t kind) {
  sarge_drop_questions(search);
  search->progress.test.kind = kind;
  search->progress.stage = SARGE_TESTED;
}

static bool can_probe(const sarge_model *model, double mean) {
  return fabs(scalar_log2(model->unit)) * (2 * model->n - 4) <= 0.5 * USABLE_OCTAVES &&
         scalar_log2(mean) >= -USABLE_OCTAVES;
}

/* The events since the search began tell the present scale of the contributions. */
static void start_search(sarge_search *search, const sarge_model *model,
                         const sarge_sample *sample) {
  sarge_progress *progress = &search->progress;
  const int32_t count = progress->drawn < sample->size ? (int32_t)progress->drawn : sample->size;
  double mean = 0;
  for (int32_t age = 0; age < count; age++) {
    mean += fabs(sarge_past(sample, age)->contribution) / count;
  }
  if (progress->share == 0) {
    progress->share = model->n <= 4   ? USUAL_SHARE
                      : model->n <= 6 ? LARGER_SHARE
                                      : SARGE_LARGEST_SHARE;
  }
  if (!can_probe(model, mean)) {
    give_up_search(search, SARGE_OUT_OF_SCALE);
    return;
  }
  search->mean = mean;
  progress->stage = SARGE_TESTING;
  progress->test = (sarge_program_test){0};
  sarge_doubt_suspects(&search->suspects);
}

static int64_t least_gathered(int32_t n) {
  return (int64_t)LEAST_GATHERED << (n <= 4 || n > SARGE_MAX_TREE ? 0 : n < 7 ? n - 4 : 3);
}

void sarge_search_hears(sarge_search *search, const sarge_model *model, const sarge_sample *sample,
                        const sarge_range *conditions, const sarge_conditions *call, bool passes,
                        bool may_start) {
  sarge_progress *progress = &search->progress;
  if (progress->stage > SARGE_TESTING &&
      sarge_reaches_further(&progress->searched, model->n, call)) {
    progress->searched = *conditions;
    if (progress->test.kind == SARGE_FUNCTION) {
      sarge_restart_search(search, model->n, false);
    }
    (void)sarge_check_again(search, model->n);
  }
  if (progress->stage <= SARGE_TESTING) {
    progress->searched = *conditions;
  }
  progress->drawn++;
  progress->passing += passes;
  if (progress->stage == SARGE_GATHERING && may_start &&
      progress->drawn >= least_gathered(model->n) && progress->passing >= LEAST_GATHERED_PASSING) {
    SARGE_QUIET_FLOATS;
    start_search(search, model, sample);
  }
}

static void finish_testing(sarge_search *search, int32_t n) {
  sarge_progress *progress = &search->progress;
  sarge_finish_program_test(&progress->test);
  progress->stage = SARGE_TESTED;
  if (progress->test.kind >= SARGE_DROPS_TINY) {
    give_up_search(search, progress->test.kind);
  } else if (progress->test.kind == SARGE_NOISY) {
    sarge_look_urgently(search, n, fmin(progress->share, SARGE_URGENT_SHARE));
  } else if (n <= SARGE_MAX_TREE) {
    progress->lines = calloc(1, sizeof *progress->lines);
    progress->stage =
        progress->lines != NULL ? SARGE_ON_LINES : SARGE_GATHERING; /* it tries again */
    if (progress->lines != NULL) {
      progress->lines->has_choices = search->has_choices;
    }
  }
  (void)sarge_check_again(search, n);
}

void sarge_search_finds_noise(sarge_search *search, int32_t n) {
  if (search->progress.test.kind <= SARGE_FUNCTION && search->progress.stage != SARGE_GATHERING) {
    search->progress.test.kind = SARGE_NOISY;
    if (search->progress.stage != SARGE_TESTING) {
      drop_lines(&search->progress);
      finish_testing(search, n);
    }
  }
}

void sarge_advance_search(sarge_search *search, int32_t n) {
  sarge_progress *progress = &search->progress;
  search->agenda = sarge_agenda_of(&search->suspects);
  if (progress->stage == SARGE_TESTING && !sarge_has_repeats_left(&progress->test) &&
      !has_inquiries(search, true)) {
    finish_testing(search, n);
  } else if (progress->stage == SARGE_ON_LINES && progress->lines->count == 0 &&
             !sarge_has_lines_left(progress->lines, n)) {
    drop_lines(progress);
    progress->stage = SARGE_TESTED;
    if (sarge_gaps_of(search).lines_may_miss) {
      sarge_look_urgently(search, n, progress->share);
    }
  }
}

/* An inquiry that waits for an energy which no longer comes is given up, until it comes again. */
static void review_inquiries(sarge_search *search, const sarge_probe_source *source) {
  const sarge_range recent = sarge_range_of_sample(source->sample);
  for (int32_t i = search->inquiries - 1; i >= 0; i--) {
    sarge_inquiry *inquiry = &search->inquiry[i];
    (void)sarge_ask_again(inquiry->probe, SARGE_PROBES_PER_STEP);
    if (inquiry->most_et > 0) { /* the energies may have moved on */
      sarge_choose_energies(inquiry, source);
    }
    if (inquiry->least_et > recent.most.et ||
        (inquiry->most_et > 0 && inquiry->most_et < recent.least.et)) {
      sarge_close_inquiry(search, inquiry);
      search->progress.searched.most.et = fmin(search->progress.searched.most.et, recent.most.et);
    }
  }
}

/* The urgent looks that follow will ask again, now on the peak too. */
static void doubt_likeness_by_peaks(sarge_suspects *suspects) {
  for (const sarge_suspect *SARGE_EACH_SUSPECT(row, suspects)) {
    if (row->kind == SARGE_PEAK && row->status == SARGE_CONFIRMED) {
      sarge_doubt_likeness(&suspects->likeness, row->of.peak.at.set);
    }
  }
}

void sarge_search_follows_fit(sarge_search *search, const sarge_probe_source *source,
                              double variance, bool found_peak) {
  const sarge_model *model = source->model;
  sarge_lines *lines = search->progress.lines;
  search->progress.waits_for_fit = found_peak && sarge_count_confirmed_rows(&search->suspects) == 0;
  if (found_peak) {
    doubt_likeness_by_peaks(&search->suspects);
  }
  sarge_review_peaks(&search->suspects, model);
  sarge_review_witnesses(&search->suspects, source, search->mean);
  if (!can_probe(model, source->mean)) {
    give_up_search(search, SARGE_OUT_OF_SCALE);
    return;
  }
  search->mean = source->mean;
  review_inquiries(search, source);
  if (sarge_search_can_ask(search) && search->progress.test.kind == SARGE_FUNCTION) {
    sarge_plan_twins(&search->suspects, model);
  }
  for (int32_t i = 0; lines != NULL && i < lines->count; i++) {
    lines->line[i].unasked += sarge_ask_again(lines->line[i].probe, lines->line[i].count);
  }
  const bool is_urgent = found_peak || !search->has_looked;
  if (is_urgent || !is_looking(search)) {
    plan_looks(search, model->n, true);
    search->looks_are_urgent = is_urgent;
  }
  search->look_share = is_urgent                  ? SARGE_URGENT_SHARE
                       : search->looks_are_urgent ? search->look_share
                       : variance > 1e-9          ? fmin(CALM_SHARE, SHARE_OF_VARIANCE * variance)
                                                  : 0;
  sarge_advance_search(search, model->n);
}

void sarge_adopt_search(sarge_search *search, const sarge_search *other) {
  sarge_drop_questions(search);
  memcpy(&search->suspects, &other->suspects,
         offsetof(sarge_suspects, row) + sizeof(sarge_suspect) * (size_t)other->suspects.count);
  sarge_cancel_questions(&search->suspects);
  for (sarge_suspect *SARGE_EACH_SUSPECT(row, &search->suspects)) {
    if (row->kind == SARGE_LARGE_CALL) { /* it belongs to the other's result */
      sarge_remove_suspect(&search->suspects, row--);
    }
  }
  search->suspects.least_call = 0;
  search->names = other->names;
  search->has_choices = other->has_choices;
  search->mean = other->mean;
  search->has_looked = other->has_looked && !sarge_has_open_questions(other);
  search->progress = sarge_search_is_pending(other) ? (sarge_progress){0} : other->progress;
}
