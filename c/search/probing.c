#include "search/probing.h"

#include "arithmetic/elementary.h"
#include "model/edges.h"
#include "model/moves.h"

#include <math.h>

/* Among this many past events, one is sought whose set's s must change by LEAST_MOVE of itself. An
 * event that is hardly moved stays on its own peaks, which would hide a faint one. */
#define EVENTS_TRIED 4
#define LEAST_MOVE 0.3

/* A patient probe takes the largest of this many answers. That shows a peak which is in a tenth of
 * the calls seven times in ten. */
#define PATIENT_ANSWERS 12
/* Closing in on it takes dozens of probes, of which none may miss it. */
#define ANSWERS_ON_PEAK 60
/* If fewer calls pass than this share, a zero may well be noise. */
#define MANY_ZEROS 0.6
/* A probe then gives up after the zeros in which this many calls should have passed. */
#define ZEROS_PER_PASS 3

/* Twins are made of an event beyond the reach, and at least one in 500 lies there. */
#define DEEP_EVENTS_TRIED 2000

/* Lines go this many octaves beyond the model's reach, as drawn events do. Any nearer to the axis,
 * E + pz would be 0 in single precision. */
#define LINES_BEYOND_REACH 4

static bool is_near_peak_sought(const sarge_inquiry *inquiry, const sarge_past_event *event) {
  const sarge_set_peak peak = sarge_peak_sought(inquiry);
  const double mass = peak.resonance.mass;
  return peak.set != 0 && mass < event->et && mass > 0x1p-40 * event->et &&
         fabs(sarge_s_over(event, peak.set, mass) - 1) < LEAST_MOVE;
}

/* A check takes a remote event at every other try. */
static bool choose_event(const sarge_probe_source *source, sarge_inquiry *inquiry) {
  const bool remote = inquiry->is_check && inquiry->kind < SARGE_REPEAT &&
                      (inquiry->steps + inquiry->misses / 2) % 2;
  for (int32_t tries = 1; !inquiry->has_event; tries++) {
    const sarge_past_event *event = sarge_draw_past_event(
        source, (sarge_wish){remote ? SARGE_REMOTE : SARGE_TYPICAL, inquiry->avoided,
                             source->is_whole ? inquiry->least_et : 0,
                             source->is_whole ? inquiry->most_et : 0});
    if (event == NULL || tries > DEEP_EVENTS_TRIED) {
      return false;
    }
    sarge_copy_event(source->sample->n, event, &inquiry->event);
    inquiry->has_event = inquiry->kind == SARGE_TWINS
                             ? sarge_lies_beyond_reach(source->model, event)
                             : tries == EVENTS_TRIED || !is_near_peak_sought(inquiry, event);
  }
  return true;
}

/* Noise may give zeros, so a probe is asked until it would have passed a few times. Where few calls
 * pass, there are few choices that do not vanish, and fewer answers show them all. Looks come after
 * every fit, and are too many for any of that. */
static sarge_patience patience_for(const sarge_search *search, const sarge_inquiry *inquiry) {
  const sarge_progress *progress = &search->progress;
  if (!inquiry->has_noise || !(inquiry->is_check || inquiry->is_patient) ||
      inquiry->kind == SARGE_SWEEP) {
    return SARGE_ASK_ONCE;
  }
  const double passing = ((double)progress->passing + 1) / ((double)progress->drawn + 1);

  const double answers = inquiry->is_patient
                             ? fmin(fmax(2 * passing, 0.25), 1) *
                                   (sarge_is_thorough(inquiry) ? ANSWERS_ON_PEAK : PATIENT_ANSWERS)
                             : 1;
  const double zeros = passing < MANY_ZEROS  ? fmin(ZEROS_PER_PASS / passing, SARGE_MOST_ZEROS)
                       : inquiry->is_patient ? ZEROS_PER_PASS
                                             : 1;
  return (sarge_patience){(int32_t)answers, (int32_t)zeros};
}

/* Its number in the step, or -1 if the inquiry has none for a call with this ET. */
static int32_t probe_at(const sarge_search *search, const sarge_inquiry *inquiry, double et) {
  if (et == SARGE_ANY_ENERGY) {
    return sarge_unasked_probe(inquiry->probe, sarge_probes_of(inquiry));
  }
  return inquiry->least_et <= et && (inquiry->most_et == 0 || et < inquiry->most_et)
             ? sarge_probe_to_ask(inquiry->probe, sarge_probes_of(inquiry),
                                  patience_for(search, inquiry), et)
             : -1;
}

static bool has_waiting_check(const sarge_search *search, double et) {
  bool has = false;
  for (int32_t i = 0; i < search->inquiries && !has; i++) {
    has = search->inquiry[i].is_check && probe_at(search, &search->inquiry[i], et) >= 0;
  }
  return has;
}

/* One with a probe to ask at this energy, or -1. */
static int32_t waiting_inquiry(const sarge_search *search, double et) {
  for (int32_t i = search->inquiries - 1; i >= 0; i--) {
    if (probe_at(search, &search->inquiry[i], et) >= 0) {
      return i;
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

/* Where the next probe comes from, in the order in which they are tried. */
typedef enum {
  OPEN_INQUIRY,
  OPEN_LINE,
  NEW_REPEAT,
  NEW_CHECK,
  NEW_LOOK,
  NEW_LINE,
  NO_PROBE
} probe_supply;

static probe_supply next_supply(const sarge_search *search, int32_t n, double et) {
  const sarge_progress *progress = &search->progress;
  const sarge_lines *lines = progress->lines;
  const bool has_room = search->inquiries < SARGE_MAX_INQUIRIES;
  return waiting_inquiry(search, et) >= 0 ? OPEN_INQUIRY
         : waiting_line(lines) >= 0       ? OPEN_LINE
         : has_room && progress->stage == SARGE_TESTING && sarge_has_repeats_left(&progress->test)
             ? NEW_REPEAT
         : has_room && sarge_has_checks(search) ? NEW_CHECK
         : has_room && search->agenda.has_looks ? NEW_LOOK
         : lines != NULL && !progress->waits_for_fit && lines->count < SARGE_MAX_LINES &&
                 sarge_has_lines_left(lines, n)
             ? NEW_LINE
             : NO_PROBE;
}

double sarge_probe_share(const sarge_search *search, int32_t n, double et) {
  const sarge_progress *progress = &search->progress;
  const probe_supply supply = next_supply(search, n, et);
  const double hurried = fmin(progress->share, SARGE_URGENT_SHARE);
  const bool is_look =
      supply == NEW_LOOK ||
      (supply == OPEN_INQUIRY && !search->inquiry[waiting_inquiry(search, et)].is_check &&
       waiting_line(progress->lines) < 0);
  const bool look_holds_up = is_look && (sarge_search_is_on(search) || sarge_has_checks(search) ||
                                         has_waiting_check(search, et));
  return supply == NO_PROBE                 ? 0
         : is_look                          ? fmax(search->look_share, look_holds_up ? hurried : 0)
         : progress->stage == SARGE_TESTING ? hurried
                                            : progress->share;
}

static void open_inquiry(sarge_search *search, const sarge_probe_source *source,
                         probe_supply supply) {
  sarge_inquiry *inquiry = &search->inquiry[search->inquiries];
  const sarge_search_gaps gaps = sarge_gaps_of(search);
  if (supply == NEW_REPEAT) {
    *inquiry = (sarge_inquiry){.kind = SARGE_REPEAT, .is_check = true};
    search->progress.test.repeats++;
    search->inquiries++;
  } else if (supply == NEW_CHECK ? sarge_next_check(&search->suspects, source->model, gaps, inquiry)
                                 : sarge_next_look(&search->suspects, source->model, gaps,
                                                   search->looks_are_urgent, inquiry)) {
    inquiry->has_noise = gaps.has_noise;
    sarge_choose_energies(inquiry, source);
    search->inquiries++;
  }
}

static bool is_too_deep(const sarge_model *model, const sarge_past_event *event) {
  const double depth = -scalar_log2(sarge_nearest_edge(model, event).distance);
  return depth > model->edges.reach + LINES_BEYOND_REACH &&
         (model->scattered[0] | model->scattered[1]) == 0;
}

static void note_answer_on_line(sarge_search *search, const sarge_model *model, sarge_line *line) {
  sarge_progress *progress = &search->progress;
  if (--line->unanswered == 0) {
    sarge_conclude_line(progress->lines, line, model, progress->test.noise, &search->suspects,
                        &progress->line_counts);
  }
}

/* A probe that cannot be made counts as a miss of its inquiry, or as a rejection on its line. */
static void miss_inquiry(sarge_search *search, sarge_inquiry *inquiry) {
  if (!sarge_try_step_again(inquiry)) {
    sarge_close_inquiry(search, inquiry);
  }
}

static void miss_on_line(sarge_search *search, const sarge_model *model, sarge_line *line) {
  line->probe[sarge_unasked_probe(line->probe, line->count)].state = SARGE_REJECTED;
  line->unasked--;
  note_answer_on_line(search, model, line);
}

/* The inquiry or the line whose turn it is. Both are NULL if there is none. */
typedef struct {
  sarge_inquiry *inquiry;
  sarge_line *line;
} open_question;

static open_question question_at(sarge_search *search, double et) {
  const int32_t inquiry = waiting_inquiry(search, et);
  const int32_t line = inquiry < 0 ? waiting_line(search->progress.lines) : -1;
  return (open_question){inquiry >= 0 ? &search->inquiry[inquiry] : NULL,
                         line >= 0 ? &search->progress.lines->line[line] : NULL};
}

/* Opens questions until one has a probe to ask, and an event to make that of. */
static open_question next_question(sarge_search *search, const sarge_probe_source *source,
                                   double et) {
  SARGE_ASSERT(search != NULL);
  const int32_t n = source->model->n;
  for (probe_supply supply; (supply = next_supply(search, n, et)) != NO_PROBE;
       sarge_advance_search(search, n)) {
    const open_question question = question_at(search, et);
    if (question.line != NULL ||
        (question.inquiry != NULL && choose_event(source, question.inquiry))) {
      return question;
    }
    if (question.inquiry != NULL) {
      miss_inquiry(search, question.inquiry);
    } else if (supply == NEW_LINE) {
      sarge_open_line(search->progress.lines, source);
    } else {
      open_inquiry(search, source, supply);
    }
  }
  return (open_question){NULL, NULL};
}

/* The event of a witness is too old to have its other parts. */
const sarge_past_event *sarge_next_base(sarge_search *search, const sarge_probe_source *source) {
  const open_question question = next_question(search, source, SARGE_ANY_ENERGY);
  if (question.inquiry != NULL && question.inquiry->kind == SARGE_RECALL) {
    question.inquiry->event.whole.parts = 0;
  }
  return question.inquiry != NULL ? &question.inquiry->event
         : question.line != NULL  ? &question.line->path.base
                                  : NULL;
}

void sarge_drop_base(sarge_search *search, const sarge_model *model) {
  const open_question question = question_at(search, SARGE_ANY_ENERGY);
  if (question.inquiry != NULL && !sarge_try_another_event(question.inquiry)) {
    sarge_close_inquiry(search, question.inquiry);
  } else if (question.line != NULL) {
    miss_on_line(search, model, question.line);
  }
  sarge_advance_search(search, model->n);
}

/* These two give NULL if the probe cannot be made. */
static sarge_probe *probe_of_inquiry(sarge_search *search, sarge_inquiry *inquiry,
                                     const sarge_probe_call *call, sarge_past_event *event) {
  const int32_t number = sarge_probe_to_ask(inquiry->probe, sarge_probes_of(inquiry),
                                            patience_for(search, inquiry), call->et);
  if (sarge_make_probe(inquiry, number, call, event)) {
    sarge_probe *probe = &inquiry->probe[number];
    probe->et = probe->state == SARGE_UNASKED ? call->et : probe->et;
    return probe;
  }
  miss_inquiry(search, inquiry);
  return NULL;
}

static sarge_probe *probe_of_line(sarge_search *search, sarge_line *line,
                                  const sarge_probe_call *call, sarge_past_event *event) {
  sarge_probe *probe = &line->probe[sarge_unasked_probe(line->probe, line->count)];
  /* A caller's ET may differ in its last digits, or take a step that is too small to be news. */
  if (sarge_move_event(call->model, call->et, call->masses, 0, 0, &line->path.base) &&
      sarge_event_on_path(call->model, &line->path, probe->place, event) &&
      !is_too_deep(call->model, event)) {
    line->unasked--;
    return probe;
  }
  miss_on_line(search, call->model, line);
  return NULL;
}

/* NULL if there is none. A whole event has one try, since its other parts belong to that. */
static sarge_probe *find_probe(sarge_search *search, const sarge_probe_source *source,
                               const sarge_probe_call *call, sarge_past_event *event) {
  for (bool may_try = true; may_try; may_try = !source->is_whole) {
    const open_question question = source->is_whole ? question_at(search, SARGE_ANY_ENERGY)
                                                    : next_question(search, source, call->et);
    if (question.line == NULL && (question.inquiry == NULL || !question.inquiry->has_event)) {
      break;
    }
    sarge_probe *probe = question.inquiry != NULL
                             ? probe_of_inquiry(search, question.inquiry, call, event)
                             : probe_of_line(search, question.line, call, event);
    if (probe != NULL) {
      return probe;
    }
    sarge_advance_search(search, call->model->n);
  }
  return NULL;
}

uint32_t sarge_next_probe(sarge_search *search, const sarge_probe_source *source,
                          const sarge_job *job, int32_t event) {
  const sarge_probe_call call = {source->model, job->et[job->varies ? event : 0], job->masses};
  sarge_weight *weight = &job->weights[event];
  sarge_past_event made;
  sarge_probe *probe = find_probe(search, source, &call, &made);
  if (probe == NULL) {
    weight->exponent -= SARGE_HEAVIEST_PROBE;
    return 0;
  }
  sarge_deliver_event(&made, source->model->axis, job, event);
  *weight = sarge_weight_today(source, &made);
  sarge_ask_probe(probe, weight, &search->number);
  search->progress.probes += sarge_search_is_on(search) || sarge_has_checks(search);
  return probe->number;
}

static void note_answer_in_inquiry(sarge_search *search, const sarge_model *model,
                                   sarge_inquiry *inquiry) {
  if (!sarge_step_is_answered(inquiry)) {
    return;
  }
  if (inquiry->kind == SARGE_REPEAT) {
    sarge_conclude_repeat(&search->progress.test, inquiry->probe);
  }
  if (inquiry->kind == SARGE_REPEAT ||
      !sarge_conclude_step(inquiry, model, search->mean, &search->suspects)) {
    sarge_close_inquiry(search, inquiry);
  } else if (search->inquiries < SARGE_MAX_INQUIRIES) {
    search->inquiries += sarge_split_inquiry(inquiry, &search->inquiry[search->inquiries]);
  }
}

/* No one waits for it any more if its step has ended early, or if it has been asked again. */
void sarge_take_answer(sarge_search *search, const sarge_model *model, uint32_t number,
                       double contribution, double size) {
  const sarge_answer answer = {number, contribution, size, search->mean};
  sarge_lines *lines = search->progress.lines;
  bool is_taken = false;
  for (int32_t i = 0; i < search->inquiries && !is_taken; i++) {
    sarge_inquiry *inquiry = &search->inquiry[i];
    if ((is_taken = sarge_answer_one(inquiry->probe, SARGE_PROBES_PER_STEP, answer,
                                     patience_for(search, inquiry)))) {
      note_answer_in_inquiry(search, model, inquiry);
    }
  }
  for (int32_t i = 0; lines != NULL && i < lines->count && !is_taken; i++) {
    sarge_line *line = &lines->line[i];
    if ((is_taken = line->unanswered > line->unasked &&
                    sarge_answer_one(line->probe, line->count, answer, SARGE_ASK_ONCE))) {
      note_answer_on_line(search, model, line);
    }
  }
  sarge_advance_search(search, model->n);
}
