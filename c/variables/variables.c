#include "variables/variables.h"

#include "kernel_input/scouts.h"

#include <math.h>
#include <stdlib.h>

/* More draws would gain little for their time. */
#define MOST_NUMBERS_KEPT 16384

/* A contribution this many times the mean brings a fit forward. */
#define OUTLYING_NUMBERS 100

sarge_variables *sarge_variables_create(int32_t count) {
  sarge_variables *variables = calloc(1, sizeof *variables + sizeof(sarge_density) * (size_t)count);
  if (variables != NULL) {
    const size_t room = SARGE_SAMPLE_BYTES / sarge_numbers_bytes(count);
    variables->count = count;
    variables->capacity = room < MOST_NUMBERS_KEPT ? (int32_t)room : MOST_NUMBERS_KEPT;
    variables->edges = SARGE_UNTRIED_EDGES;
    sarge_schedule_hear(&variables->schedule, count, SARGE_CHANGED);
    for (int32_t k = 0; k < count; k++) {
      sarge_make_uniform(&variables->density[k]);
    }
  }
  return variables;
}

void sarge_variables_destroy(sarge_variables *variables) {
  if (variables != NULL) {
    sarge_drop_numbers(variables);
    free(variables);
  }
}

/* A product of many densities may leave the range of a double, where only uniform scouts would go.
 */
static double within_products(double x) { return fmin(fmax(x, 0x1p-400), 0x1p400); }

/* With q = flat + (1 - flat) T (mean of 1 / density). */
double sarge_weigh_numbers(const sarge_variables *variables, sarge_numbers *numbers) {
  const double uniform_share =
      SARGE_SCOUT_SHARE * (SARGE_FLAT_SCOUTS + (1 - SARGE_FLAT_SCOUTS) / variables->count);
  double target = 1;
  double inverses = 0;
  for (int32_t k = 0; k < variables->count; k++) {
    const double density = sarge_density_at(&variables->density[k], numbers->variable[k].u);
    numbers->variable[k].density = uniform_share + (1 - uniform_share) * density;
    target = within_products(target * density);
    inverses += 1 / density;
  }
  const double wide =
      SARGE_FLAT_SCOUTS + (1 - SARGE_FLAT_SCOUTS) * target * inverses / variables->count;
  numbers->weight = 1 / (target + SARGE_SCOUT_SHARE * (wide - target));
  return target * numbers->weight;
}

double sarge_draw_numbers(const sarge_variables *variables, const double *uniform,
                          sarge_numbers *numbers) {
  const int32_t count = variables->count;
  const bool all_uniform = uniform[count] < SARGE_SCOUT_SHARE * SARGE_FLAT_SCOUTS;
  const int32_t scouted =
      uniform[count] < SARGE_SCOUT_SHARE ? (int32_t)(uniform[count + 1] * count) : -1;
  for (int32_t k = 0; k < count; k++) {
    numbers->variable[k].u = all_uniform || k == scouted
                                 ? uniform[k]
                                 : sarge_draw_from(&variables->density[k], uniform[k]);
  }
  return sarge_weigh_numbers(variables, numbers) - 1;
}

double sarge_nearest_end(const sarge_numbers *numbers, int32_t count, int32_t *variable) {
  double distance = 1;
  for (int32_t k = 0; k < count; k++) {
    const double own = fmin(numbers->variable[k].u, 1 - numbers->variable[k].u);
    *variable = own < distance ? k : *variable;
    distance = fmin(distance, own);
  }
  return distance;
}

const sarge_numbers *sarge_find_numbers(const sarge_variables *variables, uint32_t serial) {
  for (int32_t age = 0; age < variables->size; age++) {
    if (sarge_past_numbers(variables, age)->whole.serial == serial) {
      return sarge_past_numbers(variables, age);
    }
  }
  return NULL;
}

bool sarge_reserve_numbers(sarge_variables *variables) {
  if (variables->data == NULL) {
    variables->data =
        calloc(1, (size_t)variables->capacity * sarge_numbers_bytes(variables->count) +
                      sizeof(sarge_numbers));
  }
  return variables->data != NULL;
}

static void keep_if_large(sarge_variables *variables, const sarge_numbers *numbers,
                          int64_t number) {
  sarge_own_large_call *least = variables->large;
  for (sarge_own_large_call *call = least; call < variables->large + SARGE_MAX_LARGE_CALLS;
       call++) {
    least = call->numbers.contribution < least->numbers.contribution ? call : least;
  }
  if (numbers->contribution > least->numbers.contribution) {
    least->number = number;
    memcpy(&least->numbers, numbers, sarge_numbers_bytes(variables->count));
  }
}

bool sarge_record_numbers(sarge_variables *variables, const sarge_numbers *numbers,
                          int64_t number) {
  if (!sarge_reserve_numbers(variables)) {
    return false;
  }
  variables->schedule.calls++;
  variables->search.drawn++;
  variables->next = variables->next < variables->capacity ? variables->next + 1 : 1;
  variables->size += variables->size < variables->capacity;
  memcpy(sarge_past_numbers(variables, 0), numbers, sarge_numbers_bytes(variables->count));
  keep_if_large(variables, numbers, number);
  if (variables->mean > 0 && numbers->contribution / OUTLYING_NUMBERS > variables->mean) {
    sarge_schedule_hear(&variables->schedule, variables->count, SARGE_SURPRISE);
  }
  return true;
}

double sarge_size_of_numbers_today(const sarge_variables *variables, const sarge_numbers *numbers) {
  if (numbers->contribution == 0) {
    return 0;
  }
  sarge_numbers today = *numbers;
  (void)sarge_weigh_numbers(variables, &today);
  return numbers->contribution * fmin(today.weight / numbers->weight, 1);
}

void sarge_forget_own_search(sarge_variables *variables) {
  free(variables->search.line);
  variables->search = (sarge_own_search){.stage = SARGE_GATHERING};
  variables->digits.spoilt = 0;
}

bool sarge_own_search_is_pending(const sarge_variables *variables) {
  const sarge_own_search *search = &variables->search;
  return search->stage != SARGE_TESTED || search->twins_left + search->pairs > 0 ||
         variables->has_new_peak;
}

void sarge_drop_numbers(sarge_variables *variables) {
  if (sarge_own_search_is_pending(variables)) {
    sarge_forget_own_search(variables);
  }
  free(variables->data);
  variables->data = NULL;
  variables->size = variables->next = 0;
}

void sarge_adopt_variables(sarge_variables *variables, const sarge_variables *other) {
  sarge_forget_own_search(variables);
  if (!sarge_own_search_is_pending(other)) {
    variables->search = other->search;
  }
  memcpy(variables->density, other->density, sizeof(sarge_density) * (size_t)other->count);
  variables->schedule = other->schedule;
  variables->schedule.next_fit += SARGE_LEAST_RECENT; /* it has yet to collect a sample */
  variables->mean = other->mean;
  variables->edges = other->edges;
  variables->digits = other->digits;
}
