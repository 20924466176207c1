#include "sampling/effort.h"

#include "sampling/settings.h"

/* If a share e of the candidates is useful, B of them multiply 1 + variance by 1 + (1/e - 1) / B,
 * and e falls about threefold with each leg. These numbers bring the example matrix elements to 1%
 * in about the least CPU time; `sarge_efficiency scan` shows how that varies. */
int32_t sarge_default_effort(const sarge_target *target, bool heavy_parton) {
  /* For 3, 4, 5, 6 and more legs in the ring. */
  static const int32_t guessed_cut[] = {16, 16, 16, 32, 32};
  static const int32_t light[] = {32, 64, 128, 384, 1024};
  static const int32_t heavy[] = {48, 192, 224, 1024, 1024};
  static const int32_t beams[] = {64, 64, 448, 1536, 2048};
  const int32_t legs = target->colours.legs;
  const int32_t size = legs < 3 ? 0 : legs > 7 ? 4 : legs - 3;
  int32_t effort = heavy_parton ? heavy[size] : light[size];
  if (sarge_has_coloured_beam(&target->colours)) {
    effort = target->cut_given ? beams[size] : 4 * guessed_cut[size];
  } else if (!target->cut_given) {
    effort = guessed_cut[size];
  }
  return effort;
}

/* What a candidate costs for each particle, in the unit of SARGE_COST_PER_SECOND. */
#define CANDIDATE_COST 8
/* More candidates may take this share of the integrand's time, up to this many times as many. */
#define SPARE_SHARE 0.03
#define MOST_GROWTH 16

int32_t sarge_effort_at_cost(int32_t effort, int32_t n, double seconds) {
  const double growth =
      SPARE_SHARE * SARGE_COST_PER_SECOND * seconds / (CANDIDATE_COST * n * effort);
  return effort * (growth < 1 ? 1 : growth > MOST_GROWTH ? MOST_GROWTH : (int32_t)growth);
}

int32_t sarge_pilot_effort(int32_t n) { return n <= 4 ? 2048 : n <= 6 ? 4096 : 8192; }
