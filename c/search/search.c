/* The stages of the search. */
#include "search/questions.h"

#include "arithmetic/elementary.h"
#include "base/float_state.h"

#include <math.h>
#include <stdlib.h>

/* It starts from this many events of the present integrand, and so many with a contribution. */
#define LEAST_GATHERED 300
#define LEAST_GATHERED_PASSING 10
/* Pairs of probes that must agree. While all answers are zero, noise may be the cause, so it goes
 * on to the second number. */
#define REPEATS 32
#define MOST_REPEATS 1000
/* Up to this relative difference, as from single precision, lines still work. */
#define MOST_NOISE 1e-6
/* In a function of the momenta, no past event gives zero. This many show that some are dropped. */
#define TELLING_ZEROS 4
/* An answer this far above the mean has not been multiplied by the probe's weight. */
#define UNWEIGHTED_OCTAVES (SARGE_HEAVIEST_PROBE - 10)
/* Inquiries of six probes on each named peak in each set. With noise, the peak may be in only a
 * tenth of the calls. That noise may be in the peak alone, so a name that no set has answered gets
 * as many. A name from an earlier point of a scan gets one. */
#define COPIES 2
#define NOISY_COPIES 12
/* A witness is asked for again in this many steps, and is gone if it has fallen by this factor. */
#define RECALLING_STEPS 3
#define GONE 10
/* Drawn events find a wider peak by themselves. */
#define WIDEST_OWNED 0.03
/* At an ET that is larger by this factor, other peaks may have come within reach. */
#define FURTHER_REACH 1.05
/* The share of the calls for up to four particles, and for up to six. In a scan, the search is to
 * be through within this share of a point, if that can be. A set takes about this many probes. */
#define USUAL_SHARE 0.6
#define LARGER_SHARE 0.75
#define SHARE_OF_POINT 0.45
#define PROBES_PER_SET 150

static void close_search_questions(sarge_questions *questions) {
  for (int32_t i = 0; i < questions->count; i++) {
    if (questions->inquiry[i].of_search) {
      questions->inquiry[i--] = questions->inquiry[--questions->count];
    }
  }
  free(questions->search.lines);
  questions->search.lines = NULL;
}

void sarge_restart_search(sarge_questions *questions, int32_t n, bool in_scan) {
  sarge_search *search = &questions->search;
  const double probes =
      search->stage == SARGE_THROUGH
          ? (double)search->probes
          : fmax((double)search->probes,
                 PROBES_PER_SET *
                     (double)((1 << (n < SARGE_MAX_TREE ? n : SARGE_MAX_TREE)) - n - 2));
  const double needed = probes / (SHARE_OF_POINT * (double)(search->drawn + search->probes + 1));
  const double share =
      needed > 1 ? SARGE_SCAN_SHARE : fmin(fmax(needed, SARGE_URGENT_SHARE), USUAL_SHARE);
  close_search_questions(questions);
  *search = (sarge_search){.share = in_scan ? share : search->share};
  memset(questions->known.followed, 0, sizeof questions->known.followed);
}

/* The events since the search began tell the present scale of the contributions. */
static double gathered_mean(const sarge_search *search, const sarge_sample *sample) {
  const int32_t count = search->drawn < sample->size ? (int32_t)search->drawn : sample->size;
  double mean = 0;
  for (int32_t age = 0; age < count; age++) {
    mean += fabs(sarge_past(sample, age)->contribution) / count;
  }
  return mean;
}

/* Witnesses of an earlier integrand are asked for again. */
static void recall_witnesses(sarge_questions *questions) {
  sarge_witnesses *witnesses = &questions->witnesses;
  while (witnesses->count > 0 && questions->count < SARGE_MAX_INQUIRIES) {
    const sarge_witness *w = &witnesses->entry[--witnesses->count];
    questions->inquiry[questions->count++] = (sarge_inquiry){.stage = SARGE_RECALLING,
                                                             .mass = w->holds,
                                                             .has_event = true,
                                                             .of_search = true,
                                                             .excess = scalar_log2(w->excess),
                                                             .event = w->event};
  }
  witnesses->lost = 0;
}

void sarge_give_up_search(sarge_questions *questions, int32_t kind) {
  sarge_drop_questions(questions);
  questions->search.kind = kind;
  questions->search.stage = SARGE_THROUGH;
}

static void start_search(sarge_questions *questions, const sarge_model *model,
                         const sarge_sample *sample) {
  sarge_search *search = &questions->search;
  const double mean = gathered_mean(search, sample);
  search->inherited = false;
  search->share = search->share > 0 ? search->share
                  : model->n <= 4   ? USUAL_SHARE
                  : model->n <= 6   ? LARGER_SHARE
                                    : SARGE_LARGEST_SHARE;
  if (!sarge_can_probe(model, mean)) {
    sarge_give_up_search(questions, SARGE_OUT_OF_SCALE);
    return;
  }
  questions->mean = mean;
  search->stage = SARGE_TESTING;
  recall_witnesses(questions);
}

bool sarge_ask_for_names(sarge_search *search) {
  const bool can_ask = sarge_search_can_ask(search);
  if (can_ask) {
    search->stage = SARGE_SEEKING;
    search->next_name = 0;
  }
  return can_ask;
}

void sarge_search_hears(sarge_questions *questions, const sarge_model *model,
                        const sarge_sample *sample, const sarge_past_event *event, uint32_t names,
                        bool may_start) {
  sarge_search *search = &questions->search;
  const bool is_stale =
      search->stage >= SARGE_SEEKING &&
      (event->et * (1 / FURTHER_REACH) > search->searched_et || names != search->names);
  if (is_stale && search->kind == SARGE_FUNCTION && names == search->names) {
    sarge_restart_search(questions, model->n, false);
  } else if (is_stale && sarge_ask_for_names(search)) {
    search->searched_et = event->et > search->most_et ? event->et : search->most_et;
  }
  search->names = names;
  search->least_et =
      search->drawn == 0 || event->et < search->least_et ? event->et : search->least_et;
  search->most_et = search->drawn == 0 || event->et > search->most_et ? event->et : search->most_et;
  search->drawn++;
  search->passing += sarge_normal_size(event->contribution) > 0;
  if (search->stage == SARGE_GATHERING && may_start && search->drawn >= LEAST_GATHERED &&
      search->passing >= LEAST_GATHERED_PASSING) {
    SARGE_QUIET_FLOATS;
    start_search(questions, model, sample);
  }
}

static bool has_repeats_left(const sarge_search *search) {
  return search->kind == SARGE_UNKNOWN_KIND &&
         search->repeats < (search->equal == 0 && search->zeros > search->repeats - REPEATS
                                ? MOST_REPEATS
                                : REPEATS) &&
         (search->repeats < REPEATS || search->zeros > 0);
}

/* Each copy goes through the named peaks in all sets, and then through the known ones. */
static int32_t names_in_copy(int32_t n) { return (SARGE_MAX_PEAKS << n) + SARGE_MAX_KNOWN; }

static bool has_names_left(const sarge_search *search, int32_t n) {
  return n <= SARGE_MAX_TREE && search->next_name < NOISY_COPIES * names_in_copy(n);
}

static int32_t unowned_witness(const sarge_witnesses *witnesses) {
  int32_t i = witnesses->count - 1;
  while (i >= 0 && witnesses->entry[i].unasked == 0) {
    i--;
  }
  return i;
}

bool sarge_search_has_question(const sarge_questions *questions, int32_t n) {
  const sarge_search *search = &questions->search;
  return search->stage == SARGE_TESTING
             ? has_repeats_left(search)
             : search->stage == SARGE_SEEKING &&
                   (has_names_left(search, n) || unowned_witness(&questions->witnesses) >= 0);
}

static bool has_answered(const sarge_questions *questions, const sarge_model *model,
                         sarge_resonance named) {
  bool found = sarge_has_found(model, named);
  for (int32_t i = 0; i < questions->leads.count; i++) {
    found = found || sarge_same_resonance(questions->leads.lead[i].peak, named);
  }
  return found;
}

static bool open_name(sarge_questions *questions, const sarge_probe_source *source,
                      sarge_inquiry *inquiry) {
  const sarge_model *model = source->model;
  const sarge_named_peaks *named = &source->settings->named;
  const int32_t copy = questions->search.next_name / names_in_copy(model->n);
  const int32_t number = questions->search.next_name++ % names_in_copy(model->n);
  const int32_t name = number >> model->n;
  const int32_t known = number - (SARGE_MAX_PEAKS << model->n);
  sarge_lead lead = {0, {0, 0}};
  const bool is_extra = copy >= COPIES && questions->search.kind == SARGE_FUNCTION;
  if (name < named->count && (copy == 0 || name >= named->superseded) &&
      !(is_extra && has_answered(questions, model, named->peak[name]))) {
    lead = (sarge_lead){(uint32_t)number & sarge_all_of(model->n), named->peak[name]};
  } else if (known >= 0 && known < questions->known.count && !is_extra) {
    lead = questions->known.peak[known];
  }
  if (!sarge_is_in_reach(model, lead.set, lead.peak.mass) || !sarge_lacks_peak(model, &lead)) {
    return false;
  }
  *inquiry = sarge_inquire_on_peak(lead.set, lead.peak);
  for (const sarge_peak *own = model->peak; own < model->peak + model->peaks; own++) {
    inquiry->convincing |= own->confirmed && own->set == lead.set &&
                           sarge_same_resonance(sarge_resonance_of(model, own), lead.peak);
  }
  return true;
}

/* The suspect first, and then all other sets. */
static bool open_owner(const sarge_model *model, sarge_witness *witness, sarge_inquiry *inquiry) {
  const uint32_t all = sarge_all_of(model->n);
  const uint32_t set = witness->suspect ^ (all + 1 - (uint32_t)witness->unasked--);
  if (sarge_is_single(set)) {
    return false;
  }
  const sarge_lead lead = sarge_peak_between(&witness->event, &witness->flank, set);
  *inquiry = sarge_inquire_about_owner(&lead);
  inquiry->avoided = witness->base;
  return sarge_is_in_reach(model, set, lead.peak.mass) &&
         lead.peak.width < WIDEST_OWNED * lead.peak.mass;
}

bool sarge_open_search_question(sarge_questions *questions, const sarge_probe_source *source,
                                sarge_inquiry *inquiry) {
  sarge_witnesses *witnesses = &questions->witnesses;
  bool opens = true;
  if (questions->search.stage == SARGE_TESTING) {
    *inquiry = (sarge_inquiry){.stage = SARGE_REPEATING};
    questions->search.repeats++;
  } else if (has_names_left(&questions->search, source->model->n)) {
    opens = open_name(questions, source, inquiry);
  } else {
    opens = open_owner(source->model, &witnesses->entry[unowned_witness(witnesses)], inquiry);
  }
  inquiry->of_search = true;
  return opens;
}

static bool conclude_recalling(sarge_questions *questions, const sarge_model *model,
                               sarge_inquiry *inquiry) {
  for (const sarge_probe *p = inquiry->probe; p < inquiry->probe + SARGE_PROBES_PER_STEP; p++) {
    const double ratio = scalar_exp2(fmax(fmin(p->excess - inquiry->excess, 0), -100));
    if (p->state == SARGE_ANSWERED && p->excess > SARGE_EXCESS_OCTAVES && ratio * GONE > 1) {
      sarge_witness w = {.excess = scalar_exp2(fmin(p->excess, 200)),
                         .holds = inquiry->mass * ratio,
                         .event = inquiry->event};
      w.event.weight = (sarge_weight){p->mark, p->exponent + p->lightness};
      (void)sarge_add_witness(&questions->witnesses, model, &w);
      return false;
    }
  }
  memset(inquiry->probe, 0, sizeof inquiry->probe);
  return ++inquiry->steps < RECALLING_STEPS;
}

bool sarge_conclude_repeat(sarge_questions *questions, const sarge_model *model,
                           sarge_inquiry *inquiry) {
  sarge_search *search = &questions->search;
  const sarge_probe *p = inquiry->probe;
  if (inquiry->stage == SARGE_RECALLING) {
    return conclude_recalling(questions, model, inquiry);
  }
  const int32_t answers = (p[0].state == SARGE_ANSWERED) + (p[1].state == SARGE_ANSWERED);
  const bool is_unweighted =
      answers > 0 && p[p[0].state != SARGE_ANSWERED].excess > UNWEIGHTED_OCTAVES;
  const bool is_near =
      answers == 2 && p[0].exponent == p[1].exponent && fabs(p[0].octaves - p[1].octaves) < 1;
  const double difference = is_near        ? fabs(p[0].ratio / p[1].ratio - 1)
                            : answers == 2 ? fabs(p[0].octaves - p[1].octaves)
                                           : 1;
  search->zeros += answers == 0;
  search->unweighted += is_unweighted;
  if (answers > 0 && !is_unweighted && difference < MOST_NOISE) {
    search->equal++;
    search->noise = fmax(search->noise, difference);
  } else if (answers > 0 && !is_unweighted) {
    search->kind = SARGE_NOISY;
  }
  return false;
}

static int32_t kind_of_program(const sarge_search *search) {
  if (search->kind != SARGE_UNKNOWN_KIND) {
    return search->kind;
  }
  return search->unweighted > search->equal ? SARGE_LACKS_WEIGHT
         : search->zeros >= TELLING_ZEROS   ? SARGE_DROPS_TINY
         : search->equal >= REPEATS / 2     ? SARGE_FUNCTION
                                            : SARGE_NOISY;
}

void sarge_advance_search(sarge_questions *questions, const sarge_model *model) {
  sarge_search *search = &questions->search;
  const int32_t n = model->n;
  if (!sarge_search_is_on(search) || sarge_search_has_question(questions, n) ||
      (search->lines != NULL &&
       (search->lines->count > 0 || sarge_has_lines_left(search->lines, n)))) {
    return;
  }
  for (int32_t i = 0; i < questions->count; i++) {
    if (questions->inquiry[i].of_search) {
      return;
    }
  }
  const bool was_testing = search->stage == SARGE_TESTING;
  const bool had_lines = search->lines != NULL;
  close_search_questions(questions);
  search->kind = kind_of_program(search);
  search->stage = was_testing && search->kind < SARGE_DROPS_TINY && n <= SARGE_MAX_TREE
                      ? SARGE_SEEKING
                      : SARGE_THROUGH;
  search->searched_et = was_testing ? search->most_et : search->searched_et;
  if (search->kind >= SARGE_DROPS_TINY) {
    sarge_give_up_search(questions, search->kind);
  } else if (search->stage == SARGE_SEEKING && search->kind == SARGE_FUNCTION) {
    search->lines = calloc(1, sizeof *search->lines);
    search->stage = search->lines != NULL ? SARGE_SEEKING : SARGE_GATHERING; /* it tries again */
  } else if ((was_testing || had_lines) && sarge_lines_may_miss(search)) {
    sarge_ask_for_peaks(questions, n,
                        had_lines ? search->share : fmin(search->share, SARGE_URGENT_SHARE));
  }
}

void sarge_follow_up(sarge_questions *questions, const sarge_model *model, const sarge_lead *lead) {
  if (!sarge_propose_lead(&questions->known, &questions->leads, model, lead)) {
    questions->witnesses.lost = fmax(questions->witnesses.lost, SARGE_FAINT_PEAK);
  }
  sarge_assign_witnesses(&questions->witnesses, lead);
}
