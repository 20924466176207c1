/* Events made in advance are those that each call would have made by itself. */
#include "check.h"
#include "physics.h"
#include "scenario.h"

static void change_something(int64_t *state, sarge_generator *generator, scenario *s,
                             bool *hadrons) {
  switch (choose(state, 9)) {
  case 0:
    do {
      *s = random_scenario(state, generator);
    } while (s->n > 13);
    break;
  case 1:
    s->masses[0] *= 0.5;
    break;
  case 2:
    OK(sarge_set_axis(generator, choose(state, 4)));
    break;
  case 3:
    OK(sarge_set_effort(generator, choose(state, 40)));
    break;
  case 4:
    OK(sarge_set_y_cut(generator, 0.01 + 0.1 * uniform(state)));
    break;
  case 5:
    sarge_seed(generator, (uint64_t)choose(state, 3), 0);
    break;
  case 6:
    *hadrons = !*hadrons;
    break;
  case 7:
    (void)sarge_add_peak(generator, s->et * uniform(state), 0);
    break;
  default:
    s->et *= 1 + uniform(state);
  }
}

/* A batch of one makes nothing in advance. */
static void random_programs(void) {
  for (int32_t round = 0; round < quick_or_long(30, 300); round++) {
    sarge_generator *generator[2] = {new_generator(1), new_generator(1)};
    int64_t state[2] = {123456789 + round * 1001, 123456789 + round * 1001};
    scenario s[2] = {{.n = 3 + round % 2, .et = 10}, {.n = 3 + round % 2, .et = 10}};
    int32_t made = 0;
    bool hadrons[2] = {false, false};
    for (int32_t call = 0; call < 1500; call++) {
      double out[2][3 + 4 * 13] = {{0}};
      for (int32_t k = 0; k < 2; k++) {
        sarge_generator *g = generator[k];
        train(g, s[k].n, s[k].et, no_masses, call == 0 && round % 3 == 0 ? 1500 : 0);
        if (choose(&state[k], 30) == 0) {
          change_something(&state[k], g, &s[k], &hadrons[k]);
        }
        const double et = s[k].et * (call / 100 % 3 == 1 ? 1 + uniform(&state[k]) : 1);
        double *o = out[k];
        (void)(k == 0
                   ? (hadrons[k] ? sarge_hadron_event(g, s[k].n, et, s[k].masses, o + 1, o + 3, o)
                                 : sarge_event(g, s[k].n, et, s[k].masses, o + 3, o))
                   : (hadrons[k]
                          ? sarge_hadron_batch(g, 1, s[k].n, et, s[k].masses, o + 1, o + 3, o)
                          : sarge_batch(g, 1, s[k].n, et, s[k].masses, o + 3, o)));
      }
      context("round %d, call %d", round, call);
      REQUIRE(same_bits(out[0], out[1], COUNT(out[0])));
      made += out[0][0] > 0;
    }
    CHECK(made > 0);
    sarge_destroy(generator[0]);
    sarge_destroy(generator[1]);
  }
}

TEST_MAIN(CASE(random_programs))
