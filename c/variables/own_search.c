/* The search in the program's own variables. Each probe repeats a whole past event, with one U
 * moved. It first tests whether W is then a function. If so it lays lines in each U, through
 * several events, and a pole that two of them show at the same place is a peak. */
#include "variables/variables.h"

#include "arithmetic/elementary.h"
#include "base/stream.h"

#include <math.h>
#include <stdlib.h>

/* It starts from this many events of the present integrand. */
#define LEAST_NUMBERS_GATHERED 1000
/* Probes are made of the newest events, whose other parts are still in their samples. */
#define NEWEST_NUMBERS 2000

#define OWN_PROBE_SHARE 0.5

/* The lines of all variables together. One variable gets no more than the second number, with which
 * a peak in a quarter of the choices is missed once in a hundred times, and no fewer than the
 * third. */
#define OWN_LINES 48
#define MOST_LINES_EACH 16
#define LEAST_LINES_EACH 4
/* A variable in which one line has shown a pole gets this many more. */
#define LINES_FOR_A_POLE 24

/* Every other line spreads its points over this many octaves of U. */
#define OWN_OCTAVES 7

/* The share of the draws that a new peak gets until it is measured. */
#define NEW_OWN_SHARE 0.1

static bool is_function(const sarge_own_search *search) {
  return search->stage > SARGE_TESTING && search->test.kind == SARGE_FUNCTION;
}

/* The variable that has had the fewest lines and needs more, or -1. */
static int32_t variable_for_line(const sarge_variables *variables) {
  const sarge_own_search *search = &variables->search;
  const int32_t each =
      (int32_t)fmax(fmin((double)OWN_LINES / variables->count, MOST_LINES_EACH), LEAST_LINES_EACH);
  int32_t best = -1;
  for (int32_t k = 0; k < variables->count; k++) {
    bool has_pole = false;
    for (int32_t i = 0; i < search->poles; i++) {
      has_pole = has_pole || search->pole[i].variable == k;
    }
    if (search->laid[k] < each + has_pole * LINES_FOR_A_POLE &&
        (best < 0 || search->laid[k] < search->laid[best])) {
      best = k;
    }
  }
  return best;
}

/* The pair or the line whose turn it is. Both are -1 if none has a probe to ask. */
typedef struct {
  int32_t pair, line;
} own_question;

static own_question waiting_question(const sarge_own_search *search) {
  for (int32_t i = 0; i < search->pairs; i++) {
    if (sarge_unasked_probe(search->pair[i].probe, 2) >= 0) {
      return (own_question){i, -1};
    }
  }
  int32_t line = search->lines - 1;
  while (line >= 0 && search->line[line].unasked == 0) {
    line--;
  }
  return (own_question){-1, line};
}

static bool may_open_pair(const sarge_variables *variables) {
  const sarge_own_search *search = &variables->search;
  const bool tests = search->stage == SARGE_GATHERING
                         ? variables->mean > 0 && search->drawn >= LEAST_NUMBERS_GATHERED
                         : search->stage == SARGE_TESTING && sarge_has_repeats_left(&search->test);
  return search->pairs < SARGE_MOST_OWN_PAIRS && (tests || search->twins_left > 0);
}

static bool may_open_line(const sarge_variables *variables) {
  const sarge_own_search *search = &variables->search;
  return search->stage == SARGE_ON_LINES && search->lines < SARGE_MAX_LINES &&
         variable_for_line(variables) >= 0;
}

double sarge_own_probe_share(const sarge_variables *variables) {
  const own_question question = waiting_question(&variables->search);
  return variables->size > 0 && (question.pair >= 0 || question.line >= 0 ||
                                 may_open_pair(variables) || may_open_line(variables))
             ? OWN_PROBE_SHARE
             : 0;
}

static void advance_own_search(sarge_variables *variables) {
  sarge_own_search *search = &variables->search;
  if (search->stage == SARGE_TESTING && search->pairs == 0 &&
      !sarge_has_repeats_left(&search->test)) {
    sarge_finish_program_test(&search->test);
    search->line =
        search->test.kind == SARGE_FUNCTION ? calloc(SARGE_MAX_LINES, sizeof *search->line) : NULL;
    search->stage = search->line != NULL ? SARGE_ON_LINES : SARGE_TESTED;
    if (search->line == NULL && search->test.kind == SARGE_FUNCTION) { /* it tries again */
      sarge_forget_own_search(variables);
    }
  } else if (search->stage == SARGE_ON_LINES && search->lines == 0 &&
             variable_for_line(variables) < 0) {
    free(search->line);
    search->line = NULL;
    search->stage = SARGE_TESTED;
  }
}

/* Any recent event with a contribution that lies within this distance of an end. Scouts are among
 * them, and so are choices that seemed to hold little. Its `parts` are 0 if there is none. */
static sarge_membership draw_base(sarge_variables *variables, double distance) {
  const int32_t newest =
      (int32_t)fmin(fmin(variables->size, NEWEST_NUMBERS), (double)variables->search.drawn);
  const int32_t start = (int32_t)(sarge_scrambled_uniform(variables->draws++) * newest);
  for (int32_t i = 0, variable = 0; i < newest; i++) {
    const sarge_numbers *numbers = sarge_past_numbers(variables, (start + i) % newest);
    if (numbers->contribution > 0 &&
        sarge_nearest_end(numbers, variables->count, &variable) <= distance) {
      return numbers->whole;
    }
  }
  return (sarge_membership){0, 0, false};
}

static void open_own_question(sarge_variables *variables) {
  sarge_own_search *search = &variables->search;
  if (may_open_pair(variables)) {
    const bool are_twins = search->twins_left > 0;
    const sarge_probe unasked = {.lightness = SARGE_HEAVIEST_PROBE};
    search->stage = are_twins ? search->stage : SARGE_TESTING;
    search->twins_left -= are_twins;
    search->test.repeats += !are_twins;
    search->pair[search->pairs++] =
        (sarge_own_pair){draw_base(variables, are_twins ? scalar_exp2(-variables->edges.reach) : 1),
                         are_twins,
                         {unasked, unasked}};
  } else if (may_open_line(variables)) {
    const int32_t k = variable_for_line(variables);
    sarge_line *line = &search->line[search->lines++];
    line->path.set = (uint32_t)k;
    line->path.base.whole = draw_base(variables, 1);
    line->octaves = search->laid[k]++ % 2 ? OWN_OCTAVES : 0;
    sarge_start_line(line, sarge_scrambled_uniform(variables->draws++), (1U << SARGE_MARKS) - 1);
  }
}

static sarge_membership base_of(const sarge_own_search *search, own_question question) {
  return question.pair >= 0   ? search->pair[question.pair].base
         : question.line >= 0 ? search->line[question.line].path.base.whole
                              : (sarge_membership){0, 0, false};
}

static void close_own_question(sarge_variables *variables, own_question question) {
  sarge_own_search *search = &variables->search;
  if (question.pair >= 0) {
    search->pair[question.pair] = search->pair[--search->pairs];
  } else if (question.line >= 0 && question.line != --search->lines) {
    search->line[question.line] = search->line[search->lines];
  }
  advance_own_search(variables);
}

sarge_membership sarge_next_own_base(sarge_variables *variables) {
  own_question question = waiting_question(&variables->search);
  if (question.pair < 0 && question.line < 0) {
    open_own_question(variables);
    question = waiting_question(&variables->search);
  }
  const sarge_membership base = base_of(&variables->search, question);
  if (base.parts == 0) {
    close_own_question(variables, question);
  }
  return base;
}

void sarge_drop_own_base(sarge_variables *variables) {
  close_own_question(variables, waiting_question(&variables->search));
}

uint32_t sarge_next_own_probe(sarge_variables *variables, sarge_numbers *numbers,
                              sarge_weight *weight) {
  sarge_own_search *search = &variables->search;
  const own_question question = waiting_question(search);
  const sarge_membership base = base_of(search, question);
  const sarge_numbers *past = base.parts > 0 ? sarge_find_numbers(variables, base.serial) : NULL;
  if (past == NULL) {
    *weight = (sarge_weight){numbers->weight, -SARGE_HEAVIEST_PROBE};
    return 0;
  }
  memcpy(numbers, past, sarge_numbers_bytes(variables->count));
  sarge_probe *probe = NULL;
  if (question.pair >= 0) {
    sarge_own_pair *pair = &search->pair[question.pair];
    probe = &pair->probe[sarge_unasked_probe(pair->probe, 2)];
    int32_t k = 0;
    const double distance = sarge_nearest_end(numbers, variables->count, &k);
    numbers->variable[k].u += pair->are_twins && probe > pair->probe
                                  ? copysign(SARGE_NUDGE * distance, 0.5 - numbers->variable[k].u)
                                  : 0;
  } else {
    sarge_line *line = &search->line[question.line];
    probe = &line->probe[sarge_unasked_probe(line->probe, line->count)];
    line->unasked--;
    numbers->variable[line->path.set].u = probe->place;
  }
  (void)sarge_weigh_numbers(variables, numbers);
  *weight = (sarge_weight){numbers->weight, 0};
  sarge_ask_probe(probe, weight, &variables->number);
  return probe->number;
}

static bool is_near_place(double place, double width, double other_place, double other_width) {
  return fabs(place - other_place) < width + other_width;
}

static bool has_own_peak_at(const sarge_density *density, const sarge_own_pole *pole) {
  bool has = false;
  for (const sarge_own_peak *peak = density->peak; peak < density->peak + density->peaks; peak++) {
    has = has || is_near_place(peak->place, peak->width, pole->place, pole->width);
  }
  return has;
}

/* A pole that moves with the other numbers is no peak in this variable, and stays as a witness. */
static void note_own_pole(sarge_variables *variables, sarge_own_pole pole) {
  sarge_own_search *search = &variables->search;
  sarge_density *density = &variables->density[pole.variable];
  sarge_own_pole *least = search->pole;
  for (sarge_own_pole *old = search->pole; old < search->pole + search->poles; old++) {
    if (old->variable == pole.variable && old->serial != pole.serial &&
        density->peaks < SARGE_MOST_OWN_PEAKS &&
        is_near_place(old->place, old->width, pole.place, pole.width)) {
      const sarge_own_pole *finer = old->width < pole.width ? old : &pole;
      density->peak[density->peaks++] =
          (sarge_own_peak){finer->place, finer->width, NEW_OWN_SHARE, 0};
      *old = search->pole[--search->poles];
      variables->has_new_peak = true;
      sarge_schedule_hear(&variables->schedule, variables->count, SARGE_SURPRISE);
      return;
    }
    least = old->holds < least->holds ? old : least;
  }
  if (search->poles < SARGE_MOST_OWN_POLES) {
    search->pole[search->poles++] = pole;
  } else if (pole.holds > least->holds) {
    *least = pole;
  }
}

static void conclude_own_line(sarge_variables *variables, int32_t number) {
  sarge_line *line = &variables->search.line[number];
  const sarge_line_outcome outcome =
      sarge_advance_line(line, &(sarge_line_context){NULL, NULL}, variables->search.test.noise);
  for (const sarge_sighting *seen = outcome.sighting;
       outcome.is_done && seen < outcome.sighting + outcome.count; seen++) {
    const sarge_own_pole pole = {
        (int32_t)line->path.set,     seen->way, seen->width, seen->excess, seen->holds,
        line->path.base.whole.serial};
    if (scalar_log2(pole.excess) > SARGE_EXCESS_OCTAVES &&
        !has_own_peak_at(&variables->density[pole.variable], &pole)) {
      note_own_pole(variables, pole);
    }
  }
  if (outcome.is_done) {
    close_own_question(variables, (own_question){-1, number});
  }
}

static void conclude_own_pair(sarge_variables *variables, int32_t number) {
  const sarge_own_pair *pair = &variables->search.pair[number];
  if (!pair->are_twins) {
    sarge_conclude_repeat(&variables->search.test, pair->probe);
  } else if (sarge_note_twins(&variables->digits, &variables->edges, pair->probe)) {
    sarge_schedule_hear(&variables->schedule, variables->count, SARGE_SURPRISE);
  }
  close_own_question(variables, (own_question){number, -1});
}

void sarge_take_own_answer(sarge_variables *variables, uint32_t number, double contribution,
                           double size) {
  sarge_own_search *search = &variables->search;
  const sarge_answer answer = {number, contribution, size, variables->mean};
  for (int32_t i = 0; i < search->pairs; i++) {
    sarge_probe *probe = search->pair[i].probe;
    if (sarge_answer_one(probe, 2, answer, SARGE_ASK_ONCE)) {
      if (probe[0].state >= SARGE_ANSWERED && probe[1].state >= SARGE_ANSWERED) {
        conclude_own_pair(variables, i);
      }
      return;
    }
  }
  for (int32_t i = 0; i < search->lines; i++) {
    sarge_line *line = &search->line[i];
    if (sarge_answer_one(line->probe, line->count, answer, SARGE_ASK_ONCE)) {
      if (--line->unanswered == 0) {
        conclude_own_line(variables, i);
      }
      return;
    }
  }
}

void sarge_review_own_search(sarge_variables *variables) {
  sarge_own_search *search = &variables->search;
  for (int32_t i = 0; i < search->pairs; i++) {
    (void)sarge_ask_again(search->pair[i].probe, 2);
  }
  for (int32_t i = 0; i < search->lines; i++) {
    search->line[i].unasked += sarge_ask_again(search->line[i].probe, search->line[i].count);
  }
  if (is_function(search) && sarge_start_digits_test(&variables->digits, &variables->edges)) {
    search->twins_left = SARGE_TWINS_PER_TEST;
  }
}

const sarge_own_pole *sarge_worst_own_pole(const sarge_variables *variables, double error,
                                           double calls) {
  const sarge_own_search *search = &variables->search;
  const sarge_own_pole *worst = NULL;
  for (const sarge_own_pole *pole = search->pole; pole < search->pole + search->poles; pole++) {
    if (pole->holds > (worst != NULL ? worst->holds : error) &&
        sarge_is_out_of_reach(pole->holds, pole->excess, calls) &&
        !has_own_peak_at(&variables->density[pole->variable], pole)) {
      worst = pole;
    }
  }
  return worst;
}
