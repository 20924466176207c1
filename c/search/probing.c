#include "search/probing.h"

#include "arithmetic/elementary.h"
#include "model/edges.h"
#include "model/moves.h"

#include <math.h>

/* Among this many past events, one is sought whose set's s must change by LEAST_MOVE of itself. An
 * event that is hardly moved stays on its own peaks, which would hide a faint one. */
#define EVENTS_TRIED 4
#define LEAST_MOVE 0.3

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
    const sarge_past_event *event = sarge_draw_past_event(source, remote, inquiry->avoided);
    if (event == NULL || tries > DEEP_EVENTS_TRIED) { return false; }
    sarge_copy_event(source->sample->n, event, &inquiry->event);
    inquiry->has_event = inquiry->kind == SARGE_TWINS ? sarge_lies_beyond_reach(source->model, event)
        : tries == EVENTS_TRIED || !is_near_peak_sought(inquiry, event);
  }
  return true;
}

/* Its place among them, or -1 if all are asked. */
static int32_t unasked_probe(const sarge_probe *probe, int32_t count) {
  for (int32_t k = 0; k < count; k++) {
    if (probe[k].state == SARGE_UNASKED) {
      return k;
    }
  }
  return -1;
}

/* One with a probe to ask at this energy, or -1. */
static int32_t waiting_inquiry(const sarge_search *search, double et) {
  for (int32_t i = search->inquiries - 1; i >= 0; i--) {
    const sarge_inquiry *inquiry = &search->inquiry[i];
    if (inquiry->least_et <= et && (inquiry->most_et == 0 || et < inquiry->most_et) &&
        unasked_probe(inquiry->probe, sarge_probes_of(inquiry)) >= 0) {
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
  return supply == NO_PROBE ? 0
         : is_look          ? fmax(search->look_share, sarge_search_is_on(search) || sarge_has_checks(search) ? hurried : 0)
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
    sarge_choose_energies(inquiry, source);
    search->inquiries++;
  }
}

static bool is_too_deep(const sarge_model *model, const sarge_past_event *event) {
  const double depth = -scalar_log2(sarge_nearest_edge(model, event).distance);
  return depth > model->edges.reach + LINES_BEYOND_REACH && (model->scattered[0] | model->scattered[1]) == 0;
}

static void note_answer_on_line(sarge_search *search, const sarge_model *model, sarge_line *line) {
  sarge_progress *progress = &search->progress;
  if (--line->unanswered == 0) {
    sarge_conclude_line(progress->lines, line, model, progress->test.noise, &search->suspects,
                        &progress->line_counts);
  }
}

/* These two give NULL if the probe cannot be made, which they take note of. */
static sarge_probe *probe_of_inquiry(sarge_search *search, const sarge_probe_source *source,
                                     const sarge_probe_call *call, sarge_past_event *event) {
  sarge_inquiry *inquiry = &search->inquiry[waiting_inquiry(search, call->et)];
  const int32_t number = unasked_probe(inquiry->probe, SARGE_PROBES_PER_STEP);
  if (choose_event(source, inquiry) && sarge_make_probe(inquiry, number, call, event)) {
    return &inquiry->probe[number];
  }
  if (!sarge_try_step_again(inquiry)) {
    sarge_close_inquiry(search, inquiry);
  }
  return NULL;
}

static sarge_probe *probe_of_line(sarge_search *search, const sarge_probe_call *call,
                                  sarge_past_event *event) {
  sarge_line *line = &search->progress.lines->line[waiting_line(search->progress.lines)];
  sarge_probe *probe = &line->probe[unasked_probe(line->probe, line->count)];
  line->unasked--;
  /* A caller's ET may differ in its last digits, or take a step that is too small to be news. */
  if (sarge_move_event(call->model, call->et, call->masses, 0, 0, &line->path.base) &&
      sarge_event_on_path(call->model, &line->path, probe->place, event) &&
 !is_too_deep(call->model, event)) {
    return probe;
  }
  probe->state = SARGE_REJECTED;
  note_answer_on_line(search, call->model, line);
  return NULL;
}

/* NULL if there is none. */
static sarge_probe *find_probe(sarge_search *search, const sarge_probe_source *source,
                               const sarge_probe_call *call, sarge_past_event *event) {
  sarge_probe *probe = NULL;
  for (probe_supply supply;
       probe == NULL && (supply = next_supply(search, call->model->n, call->et)) != NO_PROBE;) {
    if (supply == OPEN_INQUIRY) {
      probe = probe_of_inquiry(search, source, call, event);
    } else if (supply == OPEN_LINE) {
      probe = probe_of_line(search, call, event);
    } else if (supply == NEW_LINE) {
      sarge_open_line(search->progress.lines, source);
    } else {
      open_inquiry(search, source, supply);
    }
    if (probe == NULL) {
      sarge_advance_search(search, call->model->n);
    }
  }
  return probe;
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
  weight->exponent -= probe->lightness;
  probe->mantissa = sarge_from_bits((sarge_bits(weight->mantissa) << 12 >> 12) | sarge_bits(1));
  probe->exponent = sarge_weight_octave(*weight);
  probe->state = SARGE_ASKED;
  probe->number = search->number = search->number % UINT32_MAX + 1;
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
  if (inquiry->kind == SARGE_REPEAT || !sarge_conclude_step(inquiry, model, search->mean, &search->suspects)) {
    sarge_close_inquiry(search, inquiry);
  } else if (search->inquiries < SARGE_MAX_INQUIRIES) {
    search->inquiries += sarge_split_inquiry(inquiry, &search->inquiry[search->inquiries]);
  }
}

typedef struct {
  uint32_t number;
  double contribution, size, mean;
} probe_answer;

/* Returns whether it was for one of these. */
static bool answers_one(sarge_probe *probe, int32_t count, probe_answer answer) {
  for (sarge_probe *p = probe; p < probe + count; p++) {
    if (p->number == answer.number && p->state == SARGE_ASKED) {
      p->state = fabs(answer.contribution) > 0x1p-1000 ? SARGE_ANSWERED : SARGE_REJECTED;
      if (p->state == SARGE_ANSWERED) {
        p->ratio = answer.contribution / p->mantissa;
        p->octaves = scalar_log2(fabs(p->ratio)) - p->exponent;
        p->excess =
            scalar_log2(fmax(answer.size, 0x1p-1000)) + p->lightness - scalar_log2(answer.mean);
      }
      return true;
    }
  }
  return false;
}

/* No one waits for it any more if its step has ended early, or if it has been asked again. */
void sarge_take_answer(sarge_search *search, const sarge_model *model, uint32_t number,
                       double contribution, double size) {
  const probe_answer answer = {number, contribution, size, search->mean};
  sarge_lines *lines = search->progress.lines;
  bool is_taken = false;
  for (int32_t i = 0; i < search->inquiries && !is_taken; i++) {
    if ((is_taken = answers_one(search->inquiry[i].probe, SARGE_PROBES_PER_STEP, answer))) {
      note_answer_in_inquiry(search, model, &search->inquiry[i]);
    }
  }
  for (int32_t i = 0; lines != NULL && i < lines->count && !is_taken; i++) {
    sarge_line *line = &lines->line[i];
    if ((is_taken =
             line->unanswered > line->unasked && answers_one(line->probe, line->count, answer))) {
      note_answer_on_line(search, model, line);
    }
  }
  sarge_advance_search(search, model->n);
}
