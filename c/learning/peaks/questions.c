#include "learning/peaks/questions.h"

#include "arithmetic/elementary.h"
#include "base/float_state.h"
#include "base/stream.h"
#include "learning/peaks/moves.h"

#include <math.h>

/* In GeV: W, Z, Higgs, top. */
static const sarge_resonance likely[] = {{80.4, 2.1}, {91.19, 2.5}, {125, 0.005}, {173, 1.5}};
enum {
  LIKELY = sizeof likely / sizeof *likely,
  KNOWN = LIKELY + SARGE_MAX_PEAKS + SARGE_MAX_FOUND
};

/* Probes add their share to the variance. Those that are not urgent add at most this part of it. */
#define CALM_SHARE 0.003
#define SHARE_OF_VARIANCE 0.02
/* Probes are made of the newest events, which are drawn in proportion to their contributions. */
#define NEWEST 4000
/* Among this many, one is sought whose set's s must change by this share. */
#define EVENTS_TRIED 4
#define LEAST_MOVE 0.3
/* A found peak that is narrower than this may be narrower still, so it is probed in its own set. */
#define NARROW 1e-4
/* Found peaks that carry less are not sought in other sets. */
#define LEAST_SOUGHT 0.002
/* A peak that the target keeps losing is too faint to matter. It is followed this many times. */
#define MOST_RETURNS 3
/* Weights and contributions must leave this many octaves of range for those of probes. */
#define USABLE_OCTAVES 800

/* First the pairs, and then each known mass in each set. */
static int32_t questions_in_round(int32_t n) {
  return n * n + (n <= SARGE_MAX_TREE ? KNOWN << n : 0);
}

static double draw_uniform(sarge_questions *questions) {
  return sarge_scrambled_uniform(questions->draws++);
}

/* Its mass is 0 if there is no such peak. */
static sarge_resonance known_peak(const sarge_probe_source *source, int32_t k) {
  const sarge_model *model = source->model;
  const int32_t found = k - LIKELY - SARGE_MAX_PEAKS;
  if (k < LIKELY) {
    return likely[k];
  }
  if (found < 0 && k - LIKELY < source->settings->named.count) {
    return source->settings->named.peak[k - LIKELY];
  }
  return found >= 0 && found < model->peaks && model->peak[found].carried > LEAST_SOUGHT
             ? sarge_resonance_of(model, &model->peak[found])
             : (sarge_resonance){0, 0};
}

static bool are_one_peak(sarge_resonance a, sarge_resonance b) {
  return fabs(a.mass - b.mass) < 0.5 * (a.width + b.width) && a.width < 5 * b.width &&
         b.width < 5 * a.width;
}

/* Not if it is out of reach, or was asked under an earlier number, or is strong in that set. */
static bool is_worth_asking(const sarge_probe_source *source, uint32_t set, int32_t k) {
  const sarge_model *model = source->model;
  const uint32_t rest = sarge_all_of(model->n) ^ set;
  const sarge_resonance peak = known_peak(source, k);
  const double least = model->varying ? 0 : sarge_model_threshold(model, set);
  const double most = 1 - (model->varying ? 0 : sarge_model_threshold(model, rest));
  bool worth = !sarge_is_single(set) && (rest != 0 || model->hadrons) &&
               peak.mass > fmax(least, 0x1p-20) * model->unit && peak.mass < most * model->unit;
  for (int32_t earlier = 0; earlier < k && worth; earlier++) {
    worth = !are_one_peak(peak, known_peak(source, earlier));
  }
  for (int32_t i = 0; i < model->peaks && worth && peak.width > NARROW * peak.mass; i++) {
    worth = model->peak[i].set != set || model->peak[i].carried < SARGE_FAINT_PEAK ||
            !are_one_peak(peak, sarge_resonance_of(model, &model->peak[i]));
  }
  return worth;
}

/* Particles that are known to be alike are checked again against the first of their kind. A calm
 * round can end a likeness but start none, or a pair that is only mostly alike would come and go.
 */
static bool open_question(sarge_questions *questions, const sarge_probe_source *source,
                          int32_t number, sarge_inquiry *inquiry) {
  const sarge_model *model = source->model;
  const int32_t n = model->n;
  if (number < n * n) {
    const int32_t i = number / n;
    const int32_t j = number % n;
    const bool is_first = (questions->leads.alike[i] & sarge_all_of(i)) == 0;
    if (i >= j || !is_first || model->mass[i] != model->mass[j]) {
      return false;
    }
    *inquiry = sarge_inquire_about_pair(1U << i | 1U << j,
                                        questions->urgent || (questions->leads.alike[i] >> j & 1));
    return true;
  }
  const uint32_t set = (uint32_t)(number - n * n) & sarge_all_of(n);
  const int32_t k = (number - n * n) >> n;
  if (!is_worth_asking(source, set, k)) {
    return false;
  }
  *inquiry = sarge_inquire_about_peak(set, known_peak(source, k));
  return true;
}

static const sarge_past_event *draw_event(sarge_questions *questions,
                                          const sarge_probe_source *source) {
  const sarge_sample *sample = source->sample;
  const int32_t newest = sample->size < NEWEST ? sample->size : NEWEST;
  for (int32_t tries = 0; tries < newest; tries++) {
    const sarge_past_event *event = sarge_past(sample, (int32_t)(draw_uniform(questions) * newest));
    if (fabs(event->contribution) > draw_uniform(questions) * questions->mean &&
        sarge_model_reaches(source->model, event->et)) {
      return event;
    }
  }
  return NULL;
}

/* An event that is hardly moved stays on its own peaks, which would hide a faint one. */
static bool is_near_mass(const sarge_inquiry *inquiry, const sarge_past_event *event) {
  return inquiry->stage != SARGE_COMPARING && inquiry->mass < event->et &&
         inquiry->mass > 0x1p-40 * event->et &&
         fabs(sarge_s_over(event, inquiry->set, inquiry->mass) - 1) < LEAST_MOVE;
}

static bool choose_event(sarge_questions *questions, const sarge_probe_source *source,
                         sarge_inquiry *inquiry) {
  for (int32_t tries = 1; !inquiry->has_event; tries++) {
    const sarge_past_event *event = draw_event(questions, source);
    if (event == NULL) {
      return false;
    }
    sarge_copy_event(source->sample->n, event, &inquiry->event);
    inquiry->has_event = tries == EVENTS_TRIED || !is_near_mass(inquiry, event);
  }
  return true;
}

/* The number of the inquiry's next probe, or -1 if all are asked. */
static int32_t unasked_probe(const sarge_inquiry *inquiry) {
  for (int32_t k = 0; k < sarge_probes_of(inquiry); k++) {
    if (inquiry->probe[k].state == SARGE_UNASKED) {
      return k;
    }
  }
  return -1;
}

static bool can_open(const sarge_questions *questions) {
  return questions->left > 0 && questions->count < SARGE_MAX_INQUIRIES;
}

static int32_t waiting_inquiry(const sarge_questions *questions) {
  int32_t i = questions->count - 1;
  while (i >= 0 && unasked_probe(&questions->inquiry[i]) < 0) {
    i--;
  }
  return i;
}

double sarge_probe_share(const sarge_questions *questions) {
  if (!can_open(questions) && waiting_inquiry(questions) < 0) {
    return 0;
  }
  return questions->share;
}

/* NULL if no inquiry has a probe to ask. */
static sarge_inquiry *next_inquiry(sarge_questions *questions, const sarge_probe_source *source) {
  const int32_t waiting = waiting_inquiry(questions);
  while (waiting < 0 && can_open(questions)) {
    const int32_t number = questions->next % questions_in_round(source->model->n);
    questions->next = number + 1;
    questions->left--;
    if (open_question(questions, source, number, &questions->inquiry[questions->count])) {
      return &questions->inquiry[questions->count++];
    }
  }
  return waiting >= 0 ? &questions->inquiry[waiting] : NULL;
}

static void close_inquiry(sarge_questions *questions, sarge_inquiry *inquiry) {
  *inquiry = questions->inquiry[--questions->count];
}

static double mark_of(sarge_weight weight) {
  return sarge_from_bits((sarge_bits(weight.mantissa) << 12 >> 12) | sarge_bits(1));
}

void sarge_next_probe(sarge_questions *questions, const sarge_probe_source *source,
                      const sarge_job *job, int32_t number) {
  sarge_weight *weight = &job->weights[number];
  for (sarge_inquiry *inquiry = NULL; (inquiry = next_inquiry(questions, source)) != NULL;) {
    const int32_t k = unasked_probe(inquiry);
    sarge_past_event event;
    if (choose_event(questions, source, inquiry) &&
        sarge_make_probe(inquiry, k, source->model, job, job->et[job->varies ? number : 0],
                         &event)) {
      sarge_deliver_event(&event, source->model->axis, job, number);
      *weight = sarge_typical_weight(source->model, source->trees, source->sampler,
                                     source->settings, &event);
      weight->mantissa *= 1 + 0x1p-12 * draw_uniform(questions); /* so that each has its own mark */
      inquiry->probe[k].mark = mark_of(*weight);
      inquiry->probe[k].octaves =
          scalar_log2(weight->mantissa) + weight->exponent - SARGE_PROBE_OCTAVES;
      inquiry->probe[k].state = SARGE_ASKED;
      break;
    }
    if (!sarge_try_another_event(inquiry)) {
      close_inquiry(questions, inquiry);
    }
  }
  weight->exponent -= SARGE_PROBE_OCTAVES;
}

static int32_t times_among(const sarge_lead *list, int32_t count, const sarge_lead *lead) {
  int32_t times = 0;
  for (const sarge_lead *other = list; other < list + count; other++) {
    times += other->set == lead->set &&
             (other->peak.mass == lead->peak.mass || are_one_peak(other->peak, lead->peak));
  }
  return times;
}

static void add_lead(sarge_questions *questions, const sarge_model *model, const sarge_lead *lead) {
  const bool is_new = questions->leads.count < SARGE_MAX_LEADS &&
                      questions->followed < SARGE_MAX_FOLLOWED &&
                      (lead->peak.mass == 0 || sarge_lacks_peak(model, lead));
  const int32_t followed = times_among(questions->past_lead, questions->followed, lead);
  if (is_new && followed < (lead->peak.mass > 0 ? MOST_RETURNS : 1) &&
      times_among(questions->leads.lead, questions->leads.count, lead) == 0) {
    questions->leads.lead[questions->leads.count++] = *lead;
    questions->past_lead[questions->followed++] = *lead;
  }
}

static void answer(sarge_questions *questions, const sarge_model *model, sarge_inquiry *inquiry,
                   sarge_probe *probe, double size) {
  probe->state = size > 0x1p-1000 ? SARGE_ANSWERED : SARGE_REJECTED;
  if (probe->state == SARGE_ANSWERED) {
    probe->octaves = scalar_log2(size) - probe->octaves;
    probe->excess = scalar_log2(size) + SARGE_PROBE_OCTAVES - scalar_log2(questions->mean);
  }
  bool complete = true;
  for (int32_t k = 0; k < sarge_probes_of(inquiry); k++) {
    complete = complete && inquiry->probe[k].state >= SARGE_ANSWERED;
  }
  sarge_lead lead = {0, {0, 0}};
  if ((complete || inquiry->probe[0].state == SARGE_REJECTED) &&
      !sarge_conclude_step(inquiry, &questions->leads, &lead)) {
    close_inquiry(questions, inquiry);
  } else if (questions->count < SARGE_MAX_INQUIRIES) {
    questions->count += sarge_split_inquiry(inquiry, &questions->inquiry[questions->count]);
  }
  if (lead.set != 0) {
    add_lead(questions, model, &lead);
  }
}

bool sarge_take_answer(sarge_questions *questions, const sarge_model *model,
                       const sarge_past_event *event) {
  const double mark = mark_of(event->weight);
  for (sarge_inquiry *i = questions->inquiry; i < questions->inquiry + questions->count; i++) {
    for (sarge_probe *probe = i->probe; probe < i->probe + SARGE_PROBES_PER_STEP; probe++) {
      if (probe->mark == mark && probe->state == SARGE_ASKED) {
        SARGE_QUIET_FLOATS;
        answer(questions, model, i, probe, fabs(event->contribution));
        return true;
      }
    }
  }
  return false;
}

static void start_round(sarge_questions *questions, int32_t n, bool urgent, double share) {
  const bool busy = sarge_has_questions(questions);
  if (questions->mean > 0 && (urgent || !busy)) {
    questions->urgent = urgent;
    questions->share = share;
    questions->next = questions->left > 0 ? questions->next : 0;
    questions->left = questions_in_round(n);
    questions->has_asked = true;
  }
}

/* Likeness seldom changes, so the pairs wait for the next calm round. */
void sarge_ask_for_peaks(sarge_questions *questions, int32_t n, double share) {
  const bool was_open = sarge_has_open_questions(questions);
  start_round(questions, n, true, share);
  if (questions->left > 0 && !was_open) {
    questions->next = n * n;
    questions->left -= n * n;
  }
}

/* A probe that is still out after a fit may never come back, so it is asked again. */
void sarge_questions_follow_fit(sarge_questions *questions, const sarge_model *model, double mean,
                                double variance, bool news) {
  if (fabs(scalar_log2(model->unit)) * (2 * model->n - 4) > 0.5 * USABLE_OCTAVES ||
      scalar_log2(mean) < -USABLE_OCTAVES) {
    sarge_drop_questions(questions);
    return;
  }
  for (sarge_inquiry *i = questions->inquiry; i < questions->inquiry + questions->count; i++) {
    for (sarge_probe *probe = i->probe; probe < i->probe + SARGE_PROBES_PER_STEP; probe++) {
      probe->state = probe->state == SARGE_ASKED ? SARGE_UNASKED : probe->state;
    }
  }
  questions->leads.count = 0;
  questions->mean = mean;
  const double calm = variance > 1e-9 ? fmin(CALM_SHARE, SHARE_OF_VARIANCE * variance) : 0;
  const bool urgent = news || !questions->has_asked;
  start_round(questions, model->n, urgent, urgent ? SARGE_URGENT_SHARE : calm);
  questions->share = questions->urgent ? questions->share : calm;
}

void sarge_drop_questions(sarge_questions *questions) {
  memset(questions, 0, offsetof(sarge_questions, inquiry));
}

void sarge_adopt_questions(sarge_questions *questions, const sarge_questions *other) {
  sarge_drop_questions(questions);
  memcpy(questions->leads.alike, other->leads.alike, sizeof other->leads.alike);
  questions->has_asked = other->has_asked && !sarge_has_open_questions(other);
}
