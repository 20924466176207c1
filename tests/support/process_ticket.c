/* Draws the tickets of the second lottery. */
#include "process_ticket.h"

#include "observables.h"

/* SplitMix64 (Steele, Lea and Flood). */
double ticket_uniform(uint64_t *state) {
  uint64_t z = *state += UINT64_C(0x9E3779B97F4A7C15);
  z = (z ^ z >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
  z = (z ^ z >> 27) * UINT64_C(0x94D049BB133111EB);
  return ((double)((z ^ z >> 31) >> 11) + 0.5) * 0x1p-53;
}

static double between(uint64_t *state, double a, double b) {
  return a + (b - a) * ticket_uniform(state);
}

static double spread(uint64_t *state, double a, double b) {
  return a * pow(b / a, ticket_uniform(state));
}

static int32_t whole(uint64_t *state, int32_t a, int32_t b) {
  return a + (int32_t)((b - a + 1) * ticket_uniform(state));
}

static void draw_detector(uint64_t *state, process_ticket *t) {
  const double solid = t->family == ONE_ARM ? spread(state, 1e-5, 1e-3) : spread(state, 1e-4, 1e-2);
  t->peaks = 0;
  t->n = whole(state, 2, 5);
  t->arms = t->family == ONE_ARM ? 1 : 2;
  t->lowest = 1e-3;
  if (t->family == TAGGER) {
    const double angle = spread(state, 0.005, 0.05);
    const double central = between(state, 0.7, 0.98);
    t->arm[1] = (detector_arm){cos(angle * between(state, 1.3, 2.5)), cos(angle), 1};
    t->arm[0] = (detector_arm){-central, fmin(central, t->arm[1].low), 1};
    t->power = 1;
    t->forward = 1e-8;
    return;
  }
  t->power = whole(state, 0, 2);
  t->forward = 0.05;
  for (int32_t a = 0; a < t->arms; a++) {
    const double side = sqrt(solid * (a > 0 ? spread(state, 0.05, 1) : 1));
    const double low = between(state, -0.9, 0.9 - 2 * side);
    t->arm[a] = (detector_arm){low, low + 2 * side, side};
  }
}

static void draw_line_shape(uint64_t *state, process_ticket *t) {
  const double mass = t->peak[0].mass;
  const double width = t->peak[0].width;
  if (t->family == FLAVOUR) {
    t->variants = 3;
    t->pair_mass[1] = 0.03 * mass;
    t->pair_mass[2] = between(state, 0.1, 0.45) * mass;
  } else if (t->family == RUNNING) {
    t->pair_mass[0] = between(state, 0.1, 0.4) * mass;
    t->step[0] = square(mass + between(state, -3, -0.1) * width);
  } else if (t->family == THRESHOLDS) {
    for (int32_t i = 0; i < 3; i++) {
      t->step[i] = square(mass + (1 - mass) * spread(state, 0.005, 0.9));
    }
  } else if (t->family == WINDOW) {
    t->window = fmin(spread(state, 5, 50), 0.5 * mass / width);
  } else if (t->family == NEGATIVE) {
    t->subtracted = between(state, 0.7, 1);
    t->asymmetry = between(state, 0, 5);
  }
}

static void draw_family(uint64_t *state, process_ticket *t) {
  switch (t->family) {
  case HELICITY:
    t->variants = 4;
    break;
  case RETURN:
    t->n = 2;
    break;
  case HADRON:
    t->n = whole(state, 2, 4);
    break;
  case JETS:
    t->n = 3;
    t->y_cut = fmin(spread(state, 1e-3, 0.05), square(t->peak[0].mass) / 4);
    break;
  case CLUSTERING:
    t->n = whole(state, 4, 6);
    t->power = 0;
    t->arm[0] = (detector_arm){-1, 1, 1};
    break;
  case CASCADE:
    t->n = whole(state, 4, 6);
    t->peaks = t->n == 4 ? 2 : whole(state, 2, 3);
    t->variants = t->choice ? 4 : 1;
    t->share = between(state, 0.3, 0.99);
    break;
  case ONE_ARM:
  case TWO_ARMS:
  case TAGGER:
    draw_detector(state, t);
    break;
  case MANY:
    t->n = whole(state, 7, 10);
    t->calls = t->calls < 200000 ? t->calls : 200000;
    break;
  default:
    draw_line_shape(state, t);
  }
}

static void draw_peaks(uint64_t *state, process_ticket *t) {
  static const double units[4] = {1, 1, 1e3, 1e-3};
  double mass = has_partons(t)      ? spread(state, 0.008, 0.3)
                : t->family == MANY ? between(state, 0.08, 0.4)
                                    : spread(state, 0.08, 0.85);
  t->lowest = square(mass * between(state, 0.15, 0.7));
  t->scale = spread(state, 0.7, 4000);
  t->scale = t->scale * units[whole(state, 0, 3)] / mass;
  for (int32_t k = 0; k < 3; k++) {
    mass += k == 0 ? 0 : (0.95 - mass) * between(state, 0.15, 0.6);
    const double width = mass * spread(state, 1e-4, 3e-2);
    t->peak[k] = (process_peak){mass, width, 0, 1, whole(state, 0, 1) * TWO_PI / 2};
  }
}

process_ticket draw_process(int32_t number) {
  static const int32_t sizes[8] = {3, 3, 3, 4, 4, 4, 5, 6};
  uint64_t state = (uint64_t)number * UINT64_C(0xD1342543DE82EF95) + 2;
  process_ticket t = {
      .family = (process_family)(number % FAMILIES), .variants = 1, .peaks = 1, .arms = 1};
  t.n = sizes[whole(&state, 0, 7)];
  t.choice = ticket_uniform(&state) < 0.5;
  t.calls = ticket_uniform(&state) < 0.015 ? 1000000 : (int32_t)spread(&state, 5e3, 2e5);
  t.share = spread(&state, 0.02, 0.9);
  t.beta = between(&state, 0.06, 0.12);
  t.power = ticket_uniform(&state) < 0.6 ? 0 : whole(&state, 1, 2);
  t.forward = spread(&state, 1e-3, 0.3);
  const double cosine = ticket_uniform(&state) < 0.5 ? 1 : between(&state, 0.7, 0.99);
  t.arm[0] = (detector_arm){-cosine, cosine, 1};
  draw_peaks(&state, &t);
  for (int32_t v = 0; v < 4; v++) {
    t.coupling[v] = v > 0 ? between(&state, -1, 1) : 1;
  }
  for (int32_t i = 0; i < TABLE_NODES; i++) {
    const double x = pow(t.lowest, 1 - i / (TABLE_NODES - 1.0));
    t.table[i] = has_partons(&t) ? pow(x, -0.2) * pow(1 - x, 4)
                                 : 1 + 0.3 * sin(0.2 * i) + between(&state, -0.02, 0.02);
  }
  draw_family(&state, &t);
  for (int32_t i = 0; i < t.n; i++) {
    const int32_t j = whole(&state, 0, i);
    t.order[i] = t.order[j];
    t.order[j] = i;
  }
  return t;
}
