/* Takes each particle through the small angles to each beam. A detector may have a ring there,
 * beyond a gap, and under a forward pole that holds much of the integral. Scouts find a ring in a
 * long run. A short run is flagged by its witness. */
#include "search/inquiry.h"

#include "arithmetic/elementary.h"
#include "model/moves.h"
#include "search/path.h"
#include "search/witnesses.h"

#include <math.h>

/* In radians. Luminosity monitors and taggers start at a few times this. */
#define LEAST_ANGLE 2e-3
/* From one probe to the next. No ring is passed over whose edges differ by more. */
#define ANGLE_RATIO 1.25

/* A probe that stands this many times above the target is a witness. A smooth pole that the target
 * follows only roughly stays below. */
#define LEAST_EXCESS 30

static double angle_of_probe(const sarge_inquiry *inquiry, int32_t number) {
  return LEAST_ANGLE * scalar_power(ANGLE_RATIO, inquiry->of.sweep.number % SARGE_SWEEPS_PER_BEAM *
                                                         SARGE_PROBES_PER_STEP +
                                                     number);
}

static void turn_to_beam(const sarge_inquiry *inquiry, int32_t number, const sarge_model *model,
                         sarge_past_event *event) {
  const int32_t beam = inquiry->of.sweep.number / SARGE_SWEEPS_PER_BEAM;
  sarge_path path = {1U << beam / 2, *event};
  sarge_aim_path(model, beam % 2 ? -1 : 1, angle_of_probe(inquiry, number), &path);
  *event = path.base;
}

/* A pole in t makes the integrand rise as the inverse fourth power of the angle at most. */
bool sarge_make_sweep_probe(sarge_inquiry *inquiry, int32_t number, const sarge_probe_call *call,
                            sarge_past_event *probe) {
  if (!sarge_move_event(call->model, call->et, call->masses, 0, 0, probe)) {
    return false;
  }
  inquiry->event = *probe;
  inquiry->probe[number].lightness =
      sarge_lightness_for(-2 * scalar_log2(angle_of_probe(inquiry, number)));
  turn_to_beam(inquiry, number, call->model, probe);
  return true;
}

/* A probe stands for the share theta^2 ln(ratio) / 2 of all directions. The event that it is made
 * of was drawn in proportion to the integrand, which is thus taken to be typical of the others. */
void sarge_conclude_sweep(const sarge_inquiry *inquiry, const sarge_model *model, double mean,
                          sarge_suspects *table) {
  const double own_excess = fmax(fabs(inquiry->event.contribution) / mean, 1);
  for (int32_t number = 0; number < SARGE_PROBES_PER_STEP; number++) {
    const sarge_probe *probe = &inquiry->probe[number];
    const double excess = scalar_exp2(fmin(fmax(probe->excess, 0), 200));
    if (probe->state == SARGE_ANSWERED && excess > LEAST_EXCESS) {
      const double angle = angle_of_probe(inquiry, number);
      const double over_typical =
          excess / own_excess *
          sarge_weight_ratio(inquiry->event.weight, sarge_weight_at_probe(probe));
      sarge_witness w = {.excess = excess,
                         .holds =
                             fmin(over_typical * angle * angle * scalar_log(ANGLE_RATIO) / 2, 1),
                         .event = inquiry->event};
      turn_to_beam(inquiry, number, model, &w.event);
      w.event.weight = sarge_weight_at_probe(probe);
      sarge_insert_witness(table, model, &w);
    }
  }
}
