/* Hands out probes, and takes their answers. */
#include "search/questions.h"

#include "arithmetic/elementary.h"
#include "base/float_state.h"
#include "base/stream.h"
#include "model/moves.h"

#include <math.h>
#include <stdlib.h>

/* Probes add their share to the variance. Those that are not urgent add at most this part of it. */
#define CALM_SHARE 0.003
#define SHARE_OF_VARIANCE 0.02
/* Probes are made of the newest events, which are drawn in proportion to their contributions. A
 * remote one has the largest weight among this many, of which about one is flat. */
#define NEWEST 4000
#define REMOTE_TRIES 256
/* Among this many, one is sought whose set's s must change by this share. */
#define EVENTS_TRIED 4
#define LEAST_MOVE 0.3
/* An exchange that waits for an energy takes up to this many times as much. With more, the decays
 * of its peaks grow narrow, and fail the cuts. */
#define NEAR_ENERGY 1.5
/* Weights and contributions must leave this many octaves of range for those of probes. */
#define USABLE_OCTAVES 800
/* Over its mass. Lines seek peaks up to a third of this width, and pass over one that the model has
 * at three times its own. */
#define WIDEST_DROPPED 0.09

static double draw_uniform(sarge_questions *questions) {
  return sarge_scrambled_uniform(questions->draws++);
}

bool sarge_can_probe(const sarge_model *model, double mean) {
  return fabs(scalar_log2(model->unit)) * (2 * model->n - 4) <= 0.5 * USABLE_OCTAVES &&
         scalar_log2(mean) >= -USABLE_OCTAVES;
}

const sarge_past_event *sarge_draw_past_event(sarge_questions *questions,
                                              const sarge_probe_source *source, bool remote,
                                              uint64_t avoided) {
  const sarge_sample *sample = source->sample;
  const double of_this_integrand =
      fmax((double)questions->search.drawn / fmax(sample->stride, 1), 1);
  const int32_t newest = (int32_t)fmin(fmin(sample->size, NEWEST), of_this_integrand);
  const sarge_past_event *best = NULL;
  for (int32_t tries = 0; newest > 0 && tries < (remote && best != NULL ? REMOTE_TRIES : NEWEST);
       tries++) {
    const sarge_past_event *event = sarge_past(sample, (int32_t)(draw_uniform(questions) * newest));
    if (event->contribution == 0 || sarge_fingerprint_of(event) == avoided ||
        !sarge_model_reaches(source->model, event->et)) {
      continue;
    }
    if (!remote && fabs(event->contribution) > draw_uniform(questions) * questions->mean) {
      return event;
    }
    best = best == NULL || sarge_weight_octave(event->weight) > sarge_weight_octave(best->weight)
               ? event
               : best;
  }
  return best;
}

/* An event that is hardly moved stays on its own peaks, which would hide a faint one. */
static bool is_near_mass(const sarge_inquiry *inquiry, const sarge_past_event *event) {
  return inquiry->stage != SARGE_COMPARING && inquiry->mass < event->et &&
         inquiry->mass > 0x1p-40 * event->et &&
         fabs(sarge_s_over(event, inquiry->set, inquiry->mass) - 1) < LEAST_MOVE;
}

/* The search takes a remote event at every other try. */
static bool choose_event(sarge_questions *questions, const sarge_probe_source *source,
                         sarge_inquiry *inquiry) {
  const bool remote = inquiry->of_search && inquiry->stage != SARGE_REPEATING &&
                      (inquiry->steps + inquiry->misses / 2) % 2;
  for (int32_t tries = 1; !inquiry->has_event; tries++) {
    const sarge_past_event *event =
        sarge_draw_past_event(questions, source, remote, inquiry->avoided);
    if (event == NULL) {
      return false;
    }
    sarge_copy_event(source->sample->n, event, &inquiry->event);
    inquiry->has_event = tries == EVENTS_TRIED || !is_near_mass(inquiry, event);
  }
  return true;
}

/* NULL if all are asked. */
static sarge_probe *unasked_probe(sarge_probe *probe, int32_t count) {
  for (sarge_probe *p = probe; p < probe + count; p++) {
    if (p->state == SARGE_UNASKED) {
      return p;
    }
  }
  return NULL;
}

static bool suits_energy(const sarge_inquiry *inquiry, double et) {
  return inquiry->least_et <= et && (inquiry->stage != SARGE_COMPARING || inquiry->least_et == 0 ||
                                     et / NEAR_ENERGY < inquiry->least_et);
}

/* One with a probe to ask at this energy, or -1. */
static int32_t waiting_inquiry(const sarge_questions *questions, double et) {
  for (int32_t i = questions->count - 1; i >= 0; i--) {
    const sarge_inquiry *inquiry = &questions->inquiry[i];
    for (int32_t k = 0; k < sarge_probes_of(inquiry) && suits_energy(inquiry, et); k++) {
      if (inquiry->probe[k].state == SARGE_UNASKED) {
        return i;
      }
    }
  }
  return -1;
}

static int32_t waiting_line(const sarge_lines *lines) {
  int32_t i = lines != NULL ? lines->count - 1 : -1;
  while (i >= 0 && lines->line[i].unasked == 0) {
    i--;
  }
  return i;
}

static bool can_open_line(const sarge_questions *questions, int32_t n) {
  const sarge_lines *lines = questions->search.lines;
  return lines != NULL && !questions->search.waits_for_fit && lines->count < SARGE_MAX_LINES &&
         sarge_has_lines_left(lines, n);
}

/* In the order in which find_probe goes through the questions. */
double sarge_probe_share(const sarge_questions *questions, int32_t n, double et) {
  const sarge_search *search = &questions->search;
  const bool has_room = questions->count < SARGE_MAX_INQUIRIES;
  const double of_search =
      search->stage == SARGE_TESTING ? fmin(search->share, SARGE_URGENT_SHARE) : search->share;
  const double of_round =
      fmax(questions->round.share,
           sarge_search_is_on(search) ? fmin(search->share, SARGE_URGENT_SHARE) : 0);
  const int32_t waiting = waiting_inquiry(questions, et);
  if (waiting >= 0) {
    return questions->inquiry[waiting].of_search || waiting_line(search->lines) >= 0 ? of_search
                                                                                     : of_round;
  }
  if (waiting_line(search->lines) >= 0 || (has_room && sarge_search_has_question(questions, n))) {
    return of_search;
  }
  return has_room && questions->round.left > 0 ? of_round
         : can_open_line(questions, n)         ? of_search
                                               : 0;
}

/* Where ET varies, a peak that only the higher energies reach waits for those. */
static double energy_for(const sarge_search *search, const sarge_model *model,
                         const sarge_inquiry *inquiry) {
  if (inquiry->stage == SARGE_COMPARING || inquiry->stage >= SARGE_REPEATING) {
    return 0;
  }
  const double rest =
      sarge_model_threshold(model, sarge_all_of(model->n) ^ inquiry->set) * model->unit;
  const double peak = inquiry->mass + rest;
  const double with_flanks = peak * 1.01 + inquiry->mass * inquiry->spread;
  return peak < search->most_et && with_flanks > search->least_et
             ? fmin(with_flanks, 0.5 * (peak + search->most_et))
             : 0;
}

/* With noise, no particles are known to be alike. So only an exchange can show that a peak is in
 * other sets too. */
static bool seeks_images(const sarge_questions *questions, const sarge_model *model,
                         const sarge_inquiry *inquiry) {
  return inquiry->stage == SARGE_COMPARING && questions->search.kind == SARGE_NOISY &&
         sarge_lacks_images(model, inquiry->set);
}

/* Where ET comes in random order, most calls may have too little of it to pass the cuts. So such an
 * exchange waits for the energy of an event that has passed them. */
static void set_least_energy(sarge_questions *questions, const sarge_probe_source *source,
                             sarge_inquiry *inquiry) {
  const sarge_search *search = &questions->search;
  const bool waits = seeks_images(questions, source->model, inquiry) &&
                     source->sample->stride == 0 &&
                     search->least_et < search->most_et * (1 - SARGE_SAME_REACH);
  const sarge_past_event *passed =
      waits ? sarge_draw_past_event(questions, source, false, 0) : NULL;
  inquiry->least_et = passed != NULL ? passed->et : energy_for(search, source->model, inquiry);
}

/* Opens the next question of the search or the round. False if there is no more. */
static bool open_inquiry(sarge_questions *questions, const sarge_probe_source *source) {
  const bool of_search = sarge_search_has_question(questions, source->model->n);
  sarge_inquiry *inquiry = &questions->inquiry[questions->count];
  if (questions->count == SARGE_MAX_INQUIRIES || !(of_search || questions->round.left > 0)) {
    return false;
  }
  if ((of_search ? sarge_open_search_question : sarge_open_round_question)(questions, source,
                                                                           inquiry)) {
    set_least_energy(questions, source, inquiry);
    questions->count++;
  }
  return true;
}

static void close_inquiry(sarge_questions *questions, sarge_inquiry *inquiry) {
  *inquiry = questions->inquiry[--questions->count];
}

/* These two give NULL if the probe cannot be made, which they take note of. */
static sarge_probe *probe_of_inquiry(sarge_questions *questions, const sarge_probe_source *source,
                                     const sarge_job *job, double et, sarge_inquiry *inquiry,
                                     sarge_past_event *event) {
  sarge_probe *probe = unasked_probe(inquiry->probe, SARGE_PROBES_PER_STEP);
  if (choose_event(questions, source, inquiry) &&
      sarge_make_probe(inquiry, (int32_t)(probe - inquiry->probe), source->model, job, et, event)) {
    return probe;
  }
  if (!sarge_try_another_event(inquiry)) {
    close_inquiry(questions, inquiry);
  }
  return NULL;
}

static sarge_probe *probe_of_line(sarge_questions *questions, const sarge_model *model,
                                  const sarge_job *job, double et, sarge_line *line,
                                  sarge_past_event *event) {
  sarge_probe *probe = unasked_probe(line->probe, line->count);
  line->unasked--;
  /* A caller's ET may differ in its last digits, or take a step that is too small to be news. */
  if (sarge_move_event(model, et, job->masses, 0, 0, &line->path.base) &&
      sarge_event_on_path(model, &line->path, probe->s, event)) {
    return probe;
  }
  probe->state = SARGE_REJECTED;
  if (--line->unanswered == 0) {
    sarge_conclude_line(questions, model, line);
  }
  return NULL;
}

/* NULL if there is none. */
static sarge_probe *find_probe(sarge_questions *questions, const sarge_probe_source *source,
                               const sarge_job *job, double et, sarge_past_event *event) {
  sarge_probe *probe = NULL;
  while (probe == NULL) {
    sarge_lines *lines = questions->search.lines;
    const int32_t inquiry = waiting_inquiry(questions, et);
    const int32_t line = inquiry < 0 ? waiting_line(lines) : -1;
    if (inquiry >= 0) {
      probe = probe_of_inquiry(questions, source, job, et, &questions->inquiry[inquiry], event);
    } else if (line >= 0) {
      probe = probe_of_line(questions, source->model, job, et, &lines->line[line], event);
    } else if (!open_inquiry(questions, source)) {
      if (!can_open_line(questions, job->n)) {
        break;
      }
      sarge_open_line(questions, source);
    }
  }
  return probe;
}

static double mark_of(sarge_weight weight) {
  return sarge_from_bits((sarge_bits(weight.mantissa) << 12 >> 12) | sarge_bits(1));
}

void sarge_next_probe(sarge_questions *questions, const sarge_probe_source *source,
                      const sarge_job *job, int32_t number) {
  sarge_weight *weight = &job->weights[number];
  sarge_past_event event;
  sarge_probe *probe =
      find_probe(questions, source, job, job->et[job->varies ? number : 0], &event);
  if (probe != NULL) {
    sarge_deliver_event(&event, source->model->axis, job, number);
    *weight = sarge_typical_weight(source->model, source->trees, source->sampler, source->settings,
                                   &event);
    weight->mantissa *= 1 + 0x1p-12 * draw_uniform(questions); /* so that each has its own mark */
    probe->mark = mark_of(*weight);
    probe->exponent = sarge_weight_octave(*weight) - probe->lightness;
    probe->state = SARGE_ASKED;
    questions->search.probes += sarge_search_is_on(&questions->search);
  } else {
    sarge_advance_search(questions, source->model);
  }
  weight->exponent -= probe != NULL ? probe->lightness : SARGE_HEAVIEST_PROBE;
}

static void answer_inquiry(sarge_questions *questions, const sarge_model *model,
                           sarge_inquiry *inquiry) {
  bool complete = true;
  for (int32_t k = 0; k < sarge_probes_of(inquiry); k++) {
    complete = complete && inquiry->probe[k].state >= SARGE_ANSWERED;
  }
  sarge_lead lead = {0, {0, 0}};
  const bool is_due = complete || sarge_ends_with_first_answer(inquiry);
  if (is_due && !(inquiry->stage >= SARGE_REPEATING
                      ? sarge_conclude_repeat(questions, model, inquiry)
                      : sarge_conclude_step(inquiry, seeks_images(questions, model, inquiry),
                                            &questions->leads, &lead))) {
    close_inquiry(questions, inquiry);
  } else if (questions->count < SARGE_MAX_INQUIRIES) {
    questions->count += sarge_split_inquiry(inquiry, &questions->inquiry[questions->count]);
  }
  if (lead.set != 0) {
    sarge_follow_up(questions, model, &lead);
  }
}

/* Returns whether one of these probes had the event's weight. */
static bool answers_one(sarge_probe *probe, int32_t count, const sarge_past_event *event,
                        double size, double mean) {
  const double mark = mark_of(event->weight);
  for (sarge_probe *p = probe; p < probe + count; p++) {
    if (p->mark == mark && p->state == SARGE_ASKED) {
      SARGE_QUIET_FLOATS;
      p->state = fabs(event->contribution) > 0x1p-1000 ? SARGE_ANSWERED : SARGE_REJECTED;
      if (p->state == SARGE_ANSWERED) {
        p->ratio = event->contribution / mark;
        p->octaves = scalar_log2(fabs(p->ratio)) - p->exponent;
        p->excess = scalar_log2(fmax(size, 0x1p-1000)) + p->lightness - scalar_log2(mean);
      }
      return true;
    }
  }
  return false;
}

bool sarge_take_answer(sarge_questions *questions, const sarge_model *model,
                       const sarge_past_event *event, double size) {
  sarge_lines *lines = questions->search.lines;
  for (sarge_inquiry *i = questions->inquiry; i < questions->inquiry + questions->count; i++) {
    if (answers_one(i->probe, SARGE_PROBES_PER_STEP, event, size, questions->mean)) {
      SARGE_QUIET_FLOATS;
      answer_inquiry(questions, model, i);
      sarge_advance_search(questions, model);
      return true;
    }
  }
  for (int32_t i = 0; lines != NULL && i < lines->count; i++) {
    sarge_line *line = &lines->line[i];
    if (line->unanswered > line->unasked &&
        answers_one(line->probe, line->count, event, size, questions->mean)) {
      SARGE_QUIET_FLOATS;
      if (--line->unanswered == 0) {
        sarge_conclude_line(questions, model, line);
        sarge_advance_search(questions, model);
      }
      return true;
    }
  }
  return false;
}

/* Returns how many are to be asked again. */
static int32_t ask_again(sarge_probe *probe, int32_t count) {
  int32_t lost = 0;
  for (sarge_probe *p = probe; p < probe + count; p++) {
    lost += p->state == SARGE_ASKED && p->is_late;
    p->state = p->state == SARGE_ASKED && p->is_late ? SARGE_UNASKED : p->state;
    p->is_late = p->state == SARGE_ASKED;
  }
  return lost;
}

/* An inquiry that waits for an energy which no longer comes is given up, until it comes again. */
static void give_up_on_energies(sarge_questions *questions, const sarge_sample *sample) {
  double most = 0;
  for (int32_t age = 0; age < sample->size && questions->count > 0; age++) {
    most = fmax(most, sarge_past(sample, age)->et);
  }
  for (int32_t i = 0; i < questions->count; i++) {
    if (questions->inquiry[i].least_et > most) {
      close_inquiry(questions, &questions->inquiry[i--]);
      questions->search.searched_et = fmin(questions->search.searched_et, most);
    }
  }
}

void sarge_questions_follow_fit(sarge_questions *questions, const sarge_probe_source *source,
                                double mean, double variance, bool found_peak) {
  const sarge_model *model = source->model;
  sarge_round *round = &questions->round;
  sarge_lines *lines = questions->search.lines;
  if (!sarge_can_probe(model, mean)) {
    sarge_give_up_search(questions, SARGE_OUT_OF_SCALE);
    return;
  }
  /* A probe that has been out since the last fit may never come back, so it is asked again. */
  for (sarge_inquiry *i = questions->inquiry; i < questions->inquiry + questions->count; i++) {
    (void)ask_again(i->probe, SARGE_PROBES_PER_STEP);
    if (i->stage == SARGE_COMPARING) { /* the energies may have moved on */
      set_least_energy(questions, source, i);
    }
  }
  for (int32_t i = 0; lines != NULL && i < lines->count; i++) {
    lines->line[i].unasked += ask_again(lines->line[i].probe, lines->line[i].count);
  }
  give_up_on_energies(questions, source->sample);
  sarge_rescale_witnesses(&questions->witnesses, questions->mean, mean);
  sarge_review_witnesses(&questions->witnesses, model, source->trees, source->sampler,
                         source->settings);
  sarge_note_peaks_of(&questions->known, model);
  if (found_peak) { /* the urgent round below asks again, now on the peak too */
    sarge_doubt_likeness(&questions->leads);
  }
  questions->search.waits_for_fit = found_peak && questions->leads.count == 0;
  questions->leads.count = 0;
  questions->mean = mean;
  const double calm = variance > 1e-9 ? fmin(CALM_SHARE, SHARE_OF_VARIANCE * variance) : 0;
  const bool urgent = found_peak || !round->has_asked;
  sarge_start_round(questions, model->n, urgent, urgent ? SARGE_URGENT_SHARE : calm);
  round->share = round->urgent ? round->share : calm;
  sarge_advance_search(questions, model);
}

static bool has_kept(const sarge_model *model, const sarge_model *before, const sarge_peak *old) {
  bool kept = model->unit != before->unit;
  for (const sarge_peak *peak = model->peak; peak < model->peak + model->peaks; peak++) {
    kept = kept || sarge_is_guess_at(old, peak);
  }
  return kept;
}

/* Lines pass over a peak that the model has. So if a fit has dropped one that no probe had stood
 * on, and it was real after all, nothing else would find it again. */
void sarge_ask_for_dropped_peaks(sarge_questions *questions, const sarge_model *before,
                                 const sarge_model *model) {
  const sarge_search *search = &questions->search;
  if (!sarge_search_can_ask(search) || search->share == 0) {
    return;
  }
  for (const sarge_peak *old = before->peak; old < before->peak + before->peaks; old++) {
    const sarge_resonance peak = sarge_resonance_of(before, old);
    if (!old->confirmed && old->width < WIDEST_DROPPED * old->centre &&
        !has_kept(model, before, old) && sarge_is_in_reach(model, old->set, peak.mass) &&
        questions->count < SARGE_MAX_INQUIRIES) {
      sarge_inquiry *inquiry = &questions->inquiry[questions->count++];
      const bool is_narrow = old->width < SARGE_NARROW_PEAK * old->centre; /* perhaps more so */
      *inquiry = (is_narrow ? sarge_inquire_about_peak : sarge_inquire_on_peak)(old->set, peak);
      inquiry->of_search = true;
      inquiry->has_shown = !is_narrow && search->kind == SARGE_FUNCTION; /* noise can feign both */
      inquiry->least_et = energy_for(search, model, inquiry);
    }
  }
}

void sarge_drop_questions(sarge_questions *questions) {
  free(questions->search.lines);
  questions->search.lines = NULL;
  questions->search.stage =
      sarge_search_is_pending(questions) ? SARGE_GATHERING : questions->search.stage;
  questions->round = (sarge_round){0};
  questions->leads = (sarge_leads){.count = 0};
  questions->mean = 0;
  questions->count = 0;
}

void sarge_adopt_questions(sarge_questions *questions, const sarge_questions *other) {
  sarge_drop_questions(questions);
  memcpy(questions->leads.alike, other->leads.alike, sizeof other->leads.alike);
  questions->round.has_asked = other->round.has_asked && !sarge_has_open_questions(other);
  questions->known = other->known;
  questions->witnesses = other->witnesses;
  questions->search = sarge_search_is_pending(other) ? (sarge_search){0} : other->search;
}
