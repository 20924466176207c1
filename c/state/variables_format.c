/* The layout of what is learnt of the program's own variables. Whatever passes the checks here has
 * positive densities, and so gives unbiased numbers. */
#include "state/layout.h"

#include <float.h>
#include <stdlib.h>

/* The least U, and the largest density and weight that follow from it. */
#define LEAST_U 0x1p-100
#define LARGEST_OWN_WEIGHT 0x1p410

void sarge_transfer_numbers(sarge_codec *c, int32_t count, sarge_numbers *numbers) {
  sarge_transfer_real(c, &numbers->weight, 1 / LARGEST_OWN_WEIGHT, LARGEST_OWN_WEIGHT);
  sarge_transfer_real(c, &numbers->contribution, 0, DBL_MAX);
  sarge_transfer_membership(c, &numbers->whole);
  for (int32_t k = 0; k < count; k++) {
    sarge_transfer_real(c, &numbers->variable[k].u, LEAST_U, 1 - 0x1p-53);
    sarge_transfer_real(c, &numbers->variable[k].density, 1e-3, 1 / LEAST_U);
  }
}

/* From 0 to 1. */
static void transfer_rising(sarge_codec *c, int32_t steps, double least_rise, double *x) {
  for (int32_t step = 1; step < steps; step++) {
    sarge_transfer_real(c, &x[step], x[step - 1], 1);
  }
  x[steps] = 1;
  for (int32_t step = 0; step < steps; step++) {
    sarge_codec_require(c, x[step + 1] - x[step] > least_rise);
  }
}

static void transfer_density(sarge_codec *c, sarge_density *density) {
  density->steps = (int32_t)sarge_transfer(c, (uint64_t)density->steps, 2, 1, SARGE_MOST_STEPS);
  transfer_rising(c, density->steps, LEAST_U, density->edge);
  transfer_rising(c, density->steps, 1e-9, density->below);
  sarge_transfer_count(c, &density->peaks, SARGE_MOST_OWN_PEAKS);
  for (sarge_own_peak *peak = density->peak; peak < density->peak + density->peaks; peak++) {
    sarge_transfer_real(c, &peak->place, 0, 1);
    sarge_transfer_real(c, &peak->width, 1e-15, 1);
    sarge_transfer_real(c, &peak->share, 1e-6, 0.9 / SARGE_MOST_OWN_PEAKS);
    sarge_transfer_real(c, &peak->carried, 0, 1);
  }
}

static void transfer_own_pole(sarge_codec *c, int32_t count, sarge_own_pole *pole) {
  sarge_transfer_count(c, &pole->variable, count - 1);
  sarge_transfer_real(c, &pole->place, 0, 1);
  sarge_transfer_real(c, &pole->width, 1e-15, 1);
  sarge_transfer_real(c, &pole->excess, 1, 0x1p210);
  sarge_transfer_real(c, &pole->holds, 0, 1);
  pole->serial = (uint32_t)sarge_transfer(c, pole->serial, 4, 0, UINT32_MAX);
}

static void transfer_own_search(sarge_codec *c, int32_t count, sarge_own_search *search) {
  sarge_transfer_count(c, &search->stage, SARGE_SEARCH_STAGES - 1);
  sarge_transfer_calls(c, &search->drawn);
  sarge_transfer_program_test(c, &search->test);
  sarge_transfer_count(c, &search->twins_left, SARGE_TWINS_PER_TEST);
  for (int32_t k = 0; k < count; k++) {
    sarge_transfer_count(c, &search->laid[k], 1000);
  }
  sarge_transfer_count(c, &search->pairs, SARGE_MOST_OWN_PAIRS);
  for (sarge_own_pair *pair = search->pair; pair < search->pair + search->pairs; pair++) {
    sarge_transfer_membership(c, &pair->base);
    sarge_transfer_flag(c, &pair->are_twins);
    sarge_transfer_probe(c, &pair->probe[0]);
    sarge_transfer_probe(c, &pair->probe[1]);
  }
  sarge_transfer_count(c, &search->poles, SARGE_MOST_OWN_POLES);
  for (int32_t i = 0; i < search->poles; i++) {
    transfer_own_pole(c, count, &search->pole[i]);
  }
  if (search->stage == SARGE_ON_LINES && c->in != NULL) {
    (void)sarge_codec_has_memory(
        c, (search->line = calloc(SARGE_MAX_LINES, sizeof *search->line)) != NULL);
  }
  sarge_transfer_count(c, &search->lines, search->line != NULL ? SARGE_MAX_LINES : 0);
  for (int32_t i = 0; i < search->lines && search->line != NULL && !c->invalid; i++) {
    sarge_line *line = &search->line[i];
    line->path.set = (uint32_t)sarge_transfer(c, line->path.set, 1, 0, (uint64_t)count - 1);
    sarge_transfer_line_probes(c, line);
  }
}

void sarge_transfer_variables(sarge_codec *c, sarge_variables *variables) {
  const int32_t count = variables->count;
  for (int32_t k = 0; k < count; k++) {
    transfer_density(c, &variables->density[k]);
  }
  sarge_transfer_schedule(c, &variables->schedule);
  sarge_transfer_real(c, &variables->mean, 0, DBL_MAX);
  sarge_transfer_flag(c, &variables->has_new_peak);
  sarge_transfer_edges(c, (uint32_t)count - 1, &variables->edges);
  sarge_transfer_edge_tests(c, &variables->digits);
  sarge_transfer_word(c, &variables->draws);
  variables->number = (uint32_t)sarge_transfer(c, variables->number, 4, 0, UINT32_MAX);
  transfer_own_search(c, count, &variables->search);
  for (sarge_own_large_call *call = variables->large;
       call < variables->large + SARGE_MAX_LARGE_CALLS; call++) {
    if (sarge_transfer(c, call->numbers.contribution > 0, 1, 0, 1)) {
      sarge_transfer_calls(c, &call->number);
      sarge_transfer_numbers(c, count, &call->numbers);
    }
  }
  int32_t size = variables->size;
  sarge_transfer_count(c, &size, variables->capacity);
  if (c->in != NULL && size > 0 && sarge_codec_has_memory(c, sarge_reserve_numbers(variables))) {
    variables->next = variables->size = size;
  }
  for (int32_t age = variables->size - 1; age >= 0 && !c->invalid; age--) {
    sarge_transfer_numbers(c, count, sarge_past_numbers(variables, age));
  }
}
