#include "results/pattern.h"

#include "base/float_state.h"

#include <math.h>
#include <stdlib.h>

/* The calls that learning takes with up to four particles. Each further one doubles that, up to
 * MOST_DOUBLINGS, and the fractions of hadrons count as one. */
#define WARM_UP 8192
#define MOST_DOUBLINGS 3
/* The target takes several fits more to reach far tails. */
#define WARM_UP_OF_BINS 32768
#define WARM_UP_STEP 1024
#define LONGEST_WARM_UP (1 << 18)

int64_t sarge_warm_up_of(sarge_pattern_key key, bool fills) {
  if (!sarge_can_learn(key)) {
    return sarge_can_learn_variables(key) ? WARM_UP + (fills ? WARM_UP_OF_BINS : 0) : 0;
  }
  const int32_t doublings = sarge_key_n(key) + sarge_key_hadrons(key) - 4;
  return ((int64_t)WARM_UP << (doublings < 0                ? 0
                               : doublings > MOST_DOUBLINGS ? MOST_DOUBLINGS
                                                            : doublings)) +
         (fills ? WARM_UP_OF_BINS : 0);
}

sarge_pattern *sarge_pattern_create(sarge_pattern_key key) {
  sarge_pattern *pattern = calloc(1, sizeof *pattern);
  if (pattern != NULL) {
    pattern->key = key;
  }
  return pattern;
}

void sarge_pattern_destroy(sarge_pattern *pattern) {
  if (pattern != NULL) {
    sarge_learner_destroy(pattern->learner);
    sarge_variables_destroy(pattern->variables);
    free(pattern->unconverted);
    free(pattern);
  }
}

bool sarge_pattern_equip(sarge_pattern *pattern) {
  if (sarge_key_is_draw(pattern->key)) {
    return pattern->variables != NULL ||
           (pattern->variables = sarge_variables_create(sarge_key_n(pattern->key))) != NULL;
  }
  if (pattern->learner == NULL) {
    pattern->learner =
        sarge_learner_create(sarge_key_n(pattern->key), sarge_key_hadrons(pattern->key));
  }
  return pattern->learner != NULL;
}

bool sarge_pattern_is_searching(const sarge_pattern *pattern) {
  const sarge_variables *variables = pattern->variables;
  return variables != NULL
             ? sarge_own_search_is_pending(variables) ||
                   sarge_schedule_is_searching(&variables->schedule)
             : pattern->learner != NULL && sarge_learner_is_searching(pattern->learner);
}

/* Calls among which many are probes have a large variance, so the warm-up lasts through the first
 * search. That looks only at earlier calls, and so biases no later one. The warm-ups of parts add
 * up, since each learns through the noise of the others. */
static void extend_warm_up(sarge_pattern *pattern, bool has_begun) {
  sarge_account *account = &sarge_whole_of(pattern)->account;
  int64_t *warm_up = &account->milestones.warm_up;
  if (account != &pattern->account) {
    *warm_up += pattern->account.milestones.warm_up;
    pattern->account.milestones.warm_up = 0;
  }
  const int64_t left = *warm_up - account->tally.calls;
  if (left > 0 && has_begun && left < WARM_UP_STEP && *warm_up < LONGEST_WARM_UP &&
      sarge_pattern_is_searching(pattern)) {
    *warm_up += WARM_UP_STEP;
  }
}

/* Near the start of a result, the warm-up begins again. Later on, the calls before it still count.
 */
static void restart_warm_up(sarge_pattern *pattern) {
  sarge_account *account = &sarge_whole_of(pattern)->account;
  const int64_t calls = account->tally.calls;
  const int64_t length = sarge_warm_up_of(pattern->key, sarge_whole_of(pattern)->fills);
  if (calls < account->milestones.warm_up + SARGE_LEAST_EVENTS) {
    account->milestones.warm_up =
        calls < LONGEST_WARM_UP ? calls + length : account->milestones.warm_up;
  } else {
    account->milestones.pause_from = calls;
    account->milestones.pause_to = calls + length;
  }
}

bool sarge_pattern_teach(sarge_pattern *pattern, const sarge_taught_call *call, double total,
                         int64_t number, uint64_t *revision) {
  const bool fed = call->fed;
  if (pattern->learner == NULL && (!fed || !sarge_pattern_equip(pattern))) {
    return !fed;
  }
  SARGE_ASSERT(pattern->learner != NULL);
  sarge_suspects *suspects = &pattern->learner->search.suspects;
  if (sarge_normal_size(total) > suspects->least_call && !sarge_is_probe(call->origin)) {
    SARGE_QUIET_FLOATS;
    const double share = (double)call->origin.drawn_share; /* what it would be without probes */
    if (share * fabs(total) > suspects->least_call) {
      sarge_insert_large_call(suspects, number, call->event, share);
    }
  }
  sarge_news news = SARGE_NO_NEWS;
  pattern->last_fed = fed;
  if (!sarge_learner_teach(pattern->learner, call, &news)) {
    return false;
  }
  pattern->learner->search.has_choices = sarge_key_is_draw(sarge_whole_of(pattern)->key);
  extend_warm_up(pattern, pattern->learner->search.progress.stage != SARGE_GATHERING);
  if (news >= SARGE_SMALL_STEP) {
    pattern->account.maximum.is_held = false;
    sarge_maximum_forget(&pattern->account.maximum);
    ++*revision;
  }
  if (news >= SARGE_LARGE_STEP) {
    restart_warm_up(pattern);
  }
  return true;
}

bool sarge_pattern_teach_numbers(sarge_pattern *pattern, const sarge_taught_call *call,
                                 sarge_numbers *numbers, double answer, int64_t number) {
  if (pattern->variables == NULL && (!call->fed || !sarge_pattern_equip(pattern))) {
    return !call->fed;
  }
  SARGE_ASSERT(pattern->variables != NULL);
  SARGE_QUIET_FLOATS;
  pattern->last_fed = call->fed;
  extend_warm_up(pattern, pattern->variables->mean > 0);
  if (sarge_is_probe(call->origin)) {
    sarge_take_own_answer(pattern->variables, call->origin.probe, answer, call->size);
    return true;
  }
  numbers->contribution =
      sarge_normal_size(call->size * (double)call->origin.drawn_share * call->others_drawn);
  return sarge_record_numbers(pattern->variables, numbers, number);
}

sarge_unconverted *sarge_copy_unconverted(const uint8_t *bytes, int32_t size) {
  sarge_unconverted *copy = malloc(sizeof *copy + (size_t)size);
  if (copy != NULL) {
    copy->size = size;
    memcpy(copy->bytes, bytes, (size_t)size);
  }
  return copy;
}

bool sarge_pattern_adopt(sarge_pattern *pattern, const sarge_pattern *other) {
  sarge_adopt_maximum(&pattern->account.maximum, &other->account.maximum);
  pattern->fills = pattern->fills || other->fills;
  if (other->unconverted != NULL && pattern->unconverted == NULL &&
      (pattern->unconverted =
           sarge_copy_unconverted(other->unconverted->bytes, other->unconverted->size)) == NULL) {
    return false;
  }
  pattern->has_parts = pattern->has_parts || other->has_parts;
  if (other->variables != NULL) {
    if (!sarge_pattern_equip(pattern)) {
      return false;
    }
    sarge_adopt_variables(pattern->variables, other->variables);
  }
  if (other->learner != NULL && other->learner->model->form != SARGE_UNTAUGHT) {
    if (!sarge_pattern_equip(pattern)) {
      return false;
    }
    sarge_learner_adopt(pattern->learner, other->learner);
  }
  return true;
}
