#include "learning/learner.h"

#include "arithmetic/elementary.h"

#include <math.h>
#include <stdlib.h>

/* A fit compares at least this many events. */
#define LEAST_RECENT 2000
/* One that has little to gain looks at no more than this many. */
#define PLAIN_SAMPLE 4000
#define OUTLIER 30
#define LATE 30000
#define MOST_HURRIES 40

static int64_t first_interval(int32_t n) { return n <= 3 ? 500 : 1000; }

sarge_learner *sarge_learner_create(int32_t n, bool hadrons) {
  sarge_learner *learner = calloc(1, sizeof *learner);
  if (learner == NULL || (learner->model = sarge_model_create(n, hadrons)) == NULL) {
    free(learner);
    return NULL;
  }
  learner->sample.n = n;
  sarge_learner_restart(learner);
  return learner;
}

static void drop_trees(sarge_learner *learner) {
  free(learner->trees);
  learner->trees = NULL;
}

void sarge_learner_drop_sample(sarge_learner *learner) {
  free(learner->sample.data);
  learner->sample = (sarge_sample){.n = learner->sample.n};
}

void sarge_learner_destroy(sarge_learner *learner) {
  if (learner != NULL) {
    sarge_learner_drop_sample(learner);
    drop_trees(learner);
    free(learner->model);
    free(learner);
  }
}

/* Each time by less, so that fits stay a small part of any run. */
static void hurry(sarge_learner *learner) {
  sarge_schedule *s = &learner->schedule;
  const int64_t soon = s->calls + (int64_t)((double)first_interval(learner->sample.n) * 0.7 *
                                            scalar_power(1.25, s->hurries));
  if (soon < s->next_fit) {
    s->next_fit = soon;
    s->hurries += s->hurries < MOST_HURRIES;
  }
}

bool sarge_learner_record(sarge_learner *learner, const sarge_past_event *event) {
  sarge_sample *sample = &learner->sample;
  if (sample->data == NULL && (sample->data = malloc(SARGE_SAMPLE_BYTES)) == NULL) {
    return false;
  }
  const int32_t capacity = sarge_sample_capacity(sample->n);
  sample->next = sample->next < capacity ? sample->next + 1 : 1;
  sample->size += sample->size < capacity;
  memcpy(sarge_past(sample, 0), event, sarge_event_bytes(sample->n));
  learner->schedule.calls++;
  if (learner->schedule.outlier > 0 && fabs(event->contribution) > learner->schedule.outlier) {
    learner->schedule.outlier = 0;
    hurry(learner);
  }
  return true;
}

/* `gaining`: the last fit has lowered the variance. */
static int64_t next_interval(const sarge_learner *learner, bool gaining) {
  const int64_t calls = learner->schedule.calls;
  const int64_t least = first_interval(learner->sample.n);
  if (learner->model->form == SARGE_STAYS_FLAT) {
    return 3 * calls + least;
  }
  const int64_t interval = calls > LATE                          ? (gaining ? calls : 3 * calls)
                           : gaining || learner->model->scouting ? calls / 2
                                                                 : calls;
  return interval > least ? interval : least;
}

sarge_fit_outcome sarge_learner_fit(sarge_learner *learner, sarge_sampler *sampler,
                                    const sarge_settings *settings) {
  sarge_schedule *s = &learner->schedule;
  sarge_sample sample = learner->sample;
  if (learner->model->form == SARGE_STAYS_FLAT && sample.size > PLAIN_SAMPLE) {
    sample.size = PLAIN_SAMPLE;
  }
  const double recent = fmin(fmax((double)(s->calls - s->settled), LEAST_RECENT), sample.size);
  const sarge_fit_request request = {
      &sample,  (int32_t)recent, (int32_t)fmin((double)(s->calls - s->last_fit), recent),
      s->calls, s->anew,         sampler,
      settings};
  drop_trees(learner);
  sarge_fit_outcome outcome = sarge_fit(learner->model, &request);
  s->next_fit =
      s->calls +
      next_interval(learner, !outcome.done || outcome.variance > 1.3 * outcome.expected_variance);
  s->last_fit = s->calls;
  s->effort = settings->effort;
  outcome.new_structure = outcome.new_structure || s->anew;
  if (outcome.done) {
    const double variance = fmin(outcome.expected_variance, 1e4);
    s->outlier =
        fmin(outcome.mean, 0x1p900) * OUTLIER * sqrt(1 + variance) * scalar_power(1.1, s->hurries);
    if (outcome.new_structure ||
        outcome.variance > 2.5 * variance + (learner->model->scouting ? 0.5 : 0.02)) {
      s->settled = s->calls;
      hurry(learner);
    }
    s->anew = false;
  }
  return outcome;
}

/* Peaks are likely to have stayed, and were hard to find. So their target goes on, half flat. */
void sarge_learner_restart(sarge_learner *learner) {
  sarge_model *model = learner->model;
  if (model->form == SARGE_FITTED && (model->peaks > 0 || model->hadrons)) {
    model->blend.floor = 1;
    model->shape.cuts = 0;
  } else {
    model->form = SARGE_UNTAUGHT;
  }
  learner->sample.size = 0;
  learner->schedule = (sarge_schedule){.next_fit = first_interval(model->n), .anew = true};
}

void sarge_learner_refresh(sarge_learner *learner) {
  sarge_schedule *s = &learner->schedule;
  learner->sample.size = 0;
  s->outlier = 0;
  s->next_fit =
      s->calls + (s->anew ? first_interval(learner->sample.n) : INT64_C(3) * LEAST_RECENT);
}

void sarge_learner_adopt(sarge_learner *learner, const sarge_learner *other) {
  drop_trees(learner);
  memcpy(learner->model, other->model, sarge_model_size(other->model->n));
  learner->schedule = other->schedule;
  learner->schedule.next_fit = other->schedule.calls + LEAST_RECENT + next_interval(other, true);
}

bool sarge_learner_is_searching(const sarge_learner *learner) {
  const sarge_schedule *s = &learner->schedule;
  return s->anew || learner->model->scouting || s->calls < s->settled + s->settled / 8 + 1000;
}
