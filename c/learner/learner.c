#include "learner/learner.h"

#include "arithmetic/elementary.h"
#include "base/float_state.h"
#include "fit/costs.h"
#include "kernel_input/scouts.h"
#include "model/reshaping.h"
#include "model/scouts.h"
#include "model/trees.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* A fit spends about as long on an event as this many calls take, unless they are flat or costly.
 * With more than three particles, calls cost more. */
#define CALLS_PER_LOOK 8
/* It looks at this many events, and twice what it can afford. */
#define PLAIN_SAMPLE 4000
/* A contribution this many times the root of the second moment is an outlier. The bar rises with
 * each fit that was brought forward, since a heavy tail would keep meeting it. */
#define OUTLIER 30
#define OUTLIER_GROWTH 1.1
/* The factors in the variance that make a fit a gain, and a leap. A leap must also remove this
 * much.
 */
#define GAIN 1.3
#define LEAP 2.5
#define LEAST_LEAP 0.02
/* With more variance than this, a fit cannot tell that it has gained nothing. */
#define POOR_VARIANCE 4

/* Where most calls give zero, a fit goes back until it has this many that do not. */
#define LEAST_PASSING_SEEN 400

/* Below this, no factor that is taken out of a contribution lets it overflow. */
#define LARGEST_SIZE 0x1p1000

sarge_learner *sarge_learner_create(int32_t n, bool hadrons) {
  sarge_learner *learner = calloc(1, sizeof *learner);
  if (learner == NULL || (learner->model = sarge_model_create(n, hadrons)) == NULL) {
    free(learner);
    return NULL;
  }
  sarge_start_trees(learner->model, hadrons);
  learner->sample.n = n;
  sarge_start_suspects(&learner->search.suspects, n);
  sarge_learner_hear(learner, SARGE_CHANGED);
  return learner;
}

static void drop_trees(sarge_learner *learner) {
  free(learner->trees);
  free(learner->scouts);
  learner->trees = learner->scouts = NULL;
}

bool sarge_learner_make_trees(sarge_learner *learner) {
  sarge_model *model = learner->model;
  if (learner->trees == NULL && sarge_model_uses_trees(model) &&
      (learner->trees = sarge_working_trees(model)) == NULL) {
    return false;
  }
  return learner->scouts != NULL || !sarge_model_has_trees(model) ||
         model->form < SARGE_SEARCHING ||
         (learner->scouts = sarge_scout_trees(model, learner->trees)) != NULL;
}

void sarge_learner_drop_sample(sarge_learner *learner) {
  free(learner->sample.data);
  free(learner->sample.fills);
  learner->sample = (sarge_sample){.n = learner->sample.n};
  sarge_drop_questions(&learner->search);
}

void sarge_learner_destroy(sarge_learner *learner) {
  if (learner != NULL) {
    sarge_learner_drop_sample(learner);
    drop_trees(learner);
    free(learner->model);
    free(learner);
  }
}

bool sarge_learner_record(sarge_learner *learner, const sarge_past_event *event,
                          const sarge_fills *fills) {
  sarge_sample *sample = &learner->sample;
  learner->schedule.calls++;
  if (sample->stride > 1 && learner->schedule.calls % sample->stride != 0) {
    return true;
  }
  if (sample->data == NULL && !sarge_sample_reserve(sample, sarge_sample_capacity(sample->n, 1))) {
    return false;
  }
  if (fills != NULL && sample->fills == NULL && !sarge_sample_keep_fills(sample)) {
    return false;
  }
  sample->next = sample->next < sample->capacity ? sample->next + 1 : 1;
  sample->size += sample->size < sample->capacity;
  sarge_copy_event(sample->n, event, sarge_past(sample, 0));
  if (sample->fills != NULL) {
    *sarge_past_fills(sample, 0) =
        fills != NULL ? *fills : (sarge_fills){.total = fabs(event->contribution)};
  }
  return true;
}

/* The integrand may be another, so the search is made again. */
static void doubt_integrand(sarge_learner *learner, bool in_scan) {
  sarge_restart_search(&learner->search, learner->model->n, in_scan);
  learner->conditions = (sarge_range){.most.et = 0};
  learner->model->findings.displaced = 0;
  drop_trees(learner);
}

void sarge_learner_hear(sarge_learner *learner, sarge_news news) {
  sarge_model *model = learner->model;
  sarge_schedule_hear(&learner->schedule, model->n, news);
  switch (news) {
  case SARGE_NEXT_POINT:
    sarge_loosen_cuts(model);
    doubt_integrand(learner, true);
    sarge_look_urgently(&learner->search, model->n, SARGE_SCAN_SHARE);
    learner->watch.jumps = 0;
    break;
  case SARGE_SURPRISE: /* it may come from a peak that the last looks have missed */
    sarge_look_urgently(&learner->search, model->n, SARGE_URGENT_SHARE);
    break;
  case SARGE_NEW_AIM:
    learner->watch.blocks = 0;
    break;
  case SARGE_CHANGED:
  case SARGE_LARGE_STEP:
  case SARGE_SMALL_STEP:
    if (news == SARGE_CHANGED) {
      sarge_forget_all_but_peaks(model);
    }
    if (news != SARGE_SMALL_STEP) {
      sarge_drop_questions(&learner->search);
    }
    doubt_integrand(learner, false);
    learner->sample.size = learner->sample.stride = 0;
    learner->watch = (sarge_watch){.jumps = learner->watch.jumps};
    break;
  default:
    break;
  }
}

/* With a cut, the hinted events know more. The caller's names come last in the table, and first
 * here. */
bool sarge_learner_open(sarge_learner *learner, const sarge_settings *settings) {
  sarge_model *model = learner->model;
  if (model->peaks > 0 || learner->sample.size == 0 || settings->cut.kind != SARGE_NO_CUT) {
    return false;
  }
  SARGE_QUIET_FLOATS;
  const sarge_suspects *table = &learner->search.suspects;
  sarge_resonance likely[SARGE_LIKELY_NAMES + SARGE_MAX_PEAKS];
  int32_t count = 0;
  for (int32_t i = table->count - 1; i >= 0; i--) {
    if (table->row[i].kind == SARGE_NAME) {
      likely[count++] = table->row[i].of.name.resonance;
    }
  }
  model->axis = sarge_beam_axis(settings);
  return sarge_open_model(model, sarge_past(&learner->sample, 0), likely, count);
}

sarge_probe_source sarge_source_of(sarge_learner *learner, sarge_sampler *sampler,
                                   const sarge_settings *settings) {
  sarge_search *search = &learner->search;
  return (sarge_probe_source){learner->model,
                              learner->trees,
                              learner->scouts,
                              &learner->sample,
                              &learner->conditions,
                              sampler,
                              settings,
                              search->progress.drawn,
                              search->mean,
                              &search->draws,
                              false};
}

/* Whether ET moves slowly through the sample, as in a stratified integration or a quick scan. For
 * energies in random order, the squared steps would add up to twice the squared deviations. */
static bool energy_drifts(const sarge_sample *sample) {
  double steps = 0;
  double sum = 0;
  double squares = 0;
  double before = 0;
  const double newest = sarge_past(sample, 0)->et;
  for (int32_t age = 1; age < sample->size; age++) {
    const double et = sarge_past(sample, age)->et;
    const double x = et == newest ? 0 : scalar_log2(et) - scalar_log2(newest);
    steps += (x - before) * (x - before);
    sum += x;
    squares += x * x;
    before = x;
  }
  return 2 * steps + 1e-6 * sample->size < squares - sum * sum / sample->size;
}

static sarge_news news_of(const sarge_learner *learner, const sarge_fit_outcome *outcome) {
  if (!outcome->done) {
    return SARGE_FIT_FAILED;
  }
  if (learner->model->form == SARGE_STAYS_FLAT) {
    return SARGE_FIT_WAS_FLAT;
  }
  if (outcome->new_peak && outcome->took_confirmed) {
    return SARGE_FIT_PLANTED;
  }
  if (outcome->new_peak || outcome->took_confirmed || learner->schedule.phase == SARGE_NEW ||
      outcome->variance > LEAP * fmin(outcome->plain_variance, 1e4) + LEAST_LEAP) {
    return SARGE_FIT_LEAPT;
  }
  /* A costly integrand gains from every further event, while its larger sample has room. A proposal
   * that has lost is soon followed by another. */
  const sarge_sample *sample = &learner->sample;
  const bool hungry =
      sample->size < sample->capacity && sample->capacity > sarge_sample_capacity(sample->n, 1);
  return hungry || outcome->kept || outcome->variance > POOR_VARIANCE ||
                 outcome->variance > GAIN * outcome->expected_variance
             ? SARGE_FIT_GAINED
             : SARGE_FIT_HELD;
}

/* A peak that had to give way is asked for again once there is room. Until then it is a doubt. */
static void recall_displaced_peaks(sarge_learner *learner) {
  sarge_model *model = learner->model;
  if (model->findings.displaced > 0 && sarge_has_room_for_peaks(model) &&
      sarge_check_again(&learner->search, model->n)) {
    model->findings.displaced = 0;
  }
}

/* Takes over a fit's model. Returns whether its cuts had to be loosened again. */
static bool take_model(sarge_learner *learner, sarge_model *model) {
  /* Rejections from the point before would put the cut back, just beyond the latest events. */
  const bool cut_moves = sarge_point_is_young(&learner->schedule) &&
                         sarge_cut_has_given_way(&learner->model->shape, &model->shape);
  if (cut_moves) {
    sarge_loosen_cuts(model);
  }
  free(learner->model);
  learner->model = model;
  drop_trees(learner);
  return cut_moves;
}

/* The newest calls among which this many have a contribution; or all. */
static int32_t calls_with_passing(const sarge_sample *sample, int32_t passing) {
  int32_t age = 0;
  for (; age < sample->size && passing > 0; age++) {
    passing -= sarge_past(sample, age)->contribution != 0;
  }
  return age;
}

/* While ET drifts, the recent events show only a part of the integrand. So the fit takes the whole
 * sample, and that is thinned until it spans most of the run. */
sarge_fit_outcome sarge_learner_fit(sarge_learner *learner, sarge_sampler *sampler,
                                    const sarge_settings *settings) {
  sarge_schedule *s = &learner->schedule;
  sarge_sample sample = learner->sample;
  const bool drifts = energy_drifts(&sample);
  const bool anew = s->phase == SARGE_NEW;
  sarge_confirmed confirmed;
  sarge_list_confirmed(&learner->search.suspects, &confirmed);
  learner->search.progress.waits_for_fit = false;
  const double costliness = fmax(settings->cost / SARGE_COSTLY, 1);
  const double affordable = s->phase == SARGE_FLAT ? 0
                                                   : (double)s->calls / CALLS_PER_LOOK *
                                                         (sample.n > 3 ? 2 : 1) * costliness;
  const double sparse = calls_with_passing(&sample, LEAST_PASSING_SEEN);
  sample.size = drifts ? sample.size
                       : (int32_t)fmin(sample.size, fmax(PLAIN_SAMPLE + 2 * affordable, sparse));
  const double since_leap =
      fmax((double)(s->calls - (s->last_leap > s->origin ? s->last_leap : s->origin)),
           SARGE_LEAST_RECENT);
  const double recent = drifts ? sample.size : fmin(fmax(since_leap, sparse), sample.size);
  const double fresh = (double)(s->calls - s->last_fit) / fmax(sample.stride, 1);
  const sarge_fit_request request = {.sample = &sample,
                                     .recent = (int32_t)recent,
                                     .fresh = (int32_t)fmin(fresh, recent),
                                     .calls = s->calls,
                                     .affordable = affordable,
                                     .anew = anew,
                                     .sampler = sampler,
                                     .settings = settings,
                                     .confirmed = &confirmed};
  const sarge_proposal proposal = sarge_learner_make_trees(learner)
                                      ? sarge_fit(learner->model, learner->trees, &request)
                                      : (sarge_proposal){.model = NULL};
  const bool cut_moves = proposal.model != NULL && take_model(learner, proposal.model);
  sarge_fit_outcome outcome = proposal.outcome;
  outcome.drifts = drifts;
  sarge_schedule_hear(s, sample.n, news_of(learner, &outcome));
  sarge_schedule_hear(s, sample.n, cut_moves ? SARGE_FIT_SOON : SARGE_NO_NEWS);
  learner->effort = settings->effort;
  learner->cost = settings->cost;
  const double growth = s->phase == SARGE_FLAT ? 1 : fmin(costliness, SARGE_SAMPLE_GROWTH);
  (void)sarge_sample_reserve(&learner->sample, sarge_sample_capacity(sample.n, growth));
  learner->sample.stride = drifts ? (int32_t)fmin((double)s->calls / sample.capacity + 1, 1e9) : 0;
  if (outcome.done) {
    const double root = sqrt(1 + fmin(outcome.expected_variance, 1e4));
    sarge_watch_expect(&learner->watch, outcome.expected_variance,
                       fmin(outcome.mean, 0x1p900) * OUTLIER * root *
                           scalar_power(OUTLIER_GROWTH, s->hurries));
    if (sarge_learner_make_trees(learner)) {
      sarge_probe_source source = sarge_source_of(learner, sampler, settings);
      source.mean = outcome.mean;
      sarge_search_follows_fit(&learner->search, &source, outcome.expected_variance,
                               outcome.new_peak);
    }
    recall_displaced_peaks(learner);
  } else { /* any event that passes is news */
    learner->watch.outlier = DBL_MIN;
  }
  return outcome;
}

void sarge_learner_adopt(sarge_learner *learner, const sarge_learner *other) {
  drop_trees(learner);
  memcpy(learner->model, other->model, sarge_model_size(other->model->n));
  learner->effort = other->effort;
  learner->cost = other->cost;
  learner->schedule = other->schedule;
  learner->schedule.next_fit += SARGE_LEAST_RECENT; /* it has yet to collect a sample */
  learner->conditions = other->conditions;
  sarge_adopt_search(&learner->search, &other->search);
}

static void take_answer(sarge_learner *learner, const sarge_taught_call *call) {
  SARGE_QUIET_FLOATS;
  sarge_search *search = &learner->search;
  const int32_t before = sarge_count_confirmed_rows(&search->suspects);
  sarge_take_answer(search, learner->model, call->origin.probe, call->event->contribution,
                    call->size);
  if (sarge_count_confirmed_rows(&search->suspects) > before) {
    sarge_learner_hear(learner, SARGE_SURPRISE);
  }
}

/* What was learnt is rescaled to the new conditions. Only another axis leaves nothing of it. */
static sarge_news follow_step(sarge_learner *learner, const sarge_conditions *to) {
  const sarge_conditions from = learner->steadiness.usual;
  learner->steadiness = (sarge_steadiness){.usual = *to};
  if (to->axis != from.axis && to->axis != 0 && to->axis != learner->model->axis) {
    return SARGE_CHANGED;
  }
  sarge_rescale_model(learner->model, &from, to);
  return sarge_is_small_step(learner->model->n, &from, to) ? SARGE_SMALL_STEP : SARGE_LARGE_STEP;
}

static void thin_fills(sarge_fills *fills, double share) {
  if (fills != NULL) {
    fills->total *= share;
    fills->rest *= share;
    for (int32_t i = 0; i < fills->count; i++) {
      fills->size[i] *= share;
    }
  }
}

/* While ET drifts, the blocks differ in their means, which is no fault of the target. */
static sarge_news review(const sarge_learner *learner) {
  SARGE_QUIET_FLOATS;
  const sarge_sample *sample = &learner->sample;
  const double since = (double)(learner->schedule.calls - learner->schedule.last_fit);
  return sample->stride == 0 &&
                 sarge_has_heavy_tail(&learner->watch, sample, (int32_t)fmin(since, sample->size))
             ? SARGE_TAIL_SHOWN
             : SARGE_NO_NEWS;
}

static sarge_news watch_call(sarge_learner *learner, const sarge_taught_call *call, double size) {
  const bool has_stepped =
      sarge_has_stepped(&learner->steadiness, learner->model->n, call->conditions);
  if (has_stepped && call->fed) {
    return follow_step(learner, call->conditions);
  }
  if (learner->schedule.calls - learner->schedule.last_fit <= call->in_flight) {
    /* It may come from the target before, whose variance says nothing of this one. */
    learner->watch.block = (sarge_watch_block){0};
  }
  const sarge_news news = sarge_watch_event(&learner->watch, size, call->event->control, call->fed,
                                            learner->steadiness.steady == SARGE_STEADY_CALLS);
  return news == SARGE_NO_NEWS && sarge_review_is_due(&learner->schedule) ? review(learner) : news;
}

/* The share of probes changes, and is none of the target's business. So an event is taken as it
 * would have been without them, and without the scouts of its other parts. */
bool sarge_learner_teach(sarge_learner *learner, const sarge_taught_call *call, sarge_news *news) {
  sarge_past_event *event = call->event;
  *news = SARGE_NO_NEWS;
  if (sarge_is_probe(call->origin)) {
    take_answer(learner, call);
    return true;
  }
  SARGE_QUIET_FLOATS;
  const bool is_blurred = event->whole.is_blurred = call->others_learnt < SARGE_SCOUTS_RULE;
  const double drawn_share = (double)call->origin.drawn_share;
  const double share = drawn_share * call->others_drawn /
                       (is_blurred || call->size > LARGEST_SIZE ? 1 : call->others_learnt);
  const double size = sarge_normal_size(call->size * share);
  event->control = (1 + call->origin.control) * drawn_share - 1;
  event->weight.mantissa = fmax(event->weight.mantissa * drawn_share, DBL_MIN);
  event->contribution = share * (call->fills != NULL ? call->size : event->contribution);
  thin_fills(call->fills, share);
  if (!sarge_learner_record(learner, event, call->fills)) {
    return false;
  }
  sarge_widen_range(&learner->conditions, learner->model->n, call->conditions);
  sarge_search_hears(&learner->search, learner->model, &learner->sample, &learner->conditions,
                     call->conditions, size > 0, learner->schedule.phase != SARGE_NEW);
  *news = is_blurred ? SARGE_NO_NEWS : watch_call(learner, call, size);
  if (*news != SARGE_NO_NEWS) {
    sarge_learner_hear(learner, *news);
  }
  return true;
}

bool sarge_learner_is_searching(const sarge_learner *learner) {
  return sarge_schedule_is_searching(&learner->schedule) ||
         sarge_has_open_questions(&learner->search);
}
