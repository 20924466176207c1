/* A set is given a new momentum by splitting it into pieces that keep their masses, scaling their
 * momenta in its rest frame, and doing the same to each piece. */
#include "model/moves.h"

#include "arithmetic/elementary.h"

#include <math.h>

/* A particle that is this close to a beam may be on a pole in t. */
#define FORWARD_COSINE 0.99

/* An event lies on a peak within this many widths. */
#define ON_PEAK 10
/* Pieces keep their masses only while those take up no more than this share of the room. */
#define MOST_FILLED 0.98
#define NEWTON_STEPS 60

typedef double four_vector[4];

/* In units of the new energy. */
typedef struct {
  const sarge_model *model;
  double unit; /* the model's */
  four_vector p[SARGE_MAX_SELECTED];
  double mass[SARGE_MAX_SELECTED];
  uint32_t set; /* the one that gets a new mass, and that mass */
  double wanted;
  const sarge_two_sets *stretch; /* NULL, or all the masses that are wanted */
} moving_event;

typedef struct {
  int32_t count;
  uint32_t set[SARGE_MAX_SELECTED];
  double mass[SARGE_MAX_SELECTED];
} partition;

static double space_product(const double *a, const double *b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static void on_shell(const double *particle, double unit, double *p) {
  for (int32_t k = 0; k < 4; k++) {
    p[k] = particle[k] / unit;
  }
  p[3] = sqrt(space_product(p, p) + p[3] * p[3]);
}

/* Returns the mass. */
static double total_of(const moving_event *e, uint32_t set, double *sum) {
  sum[0] = sum[1] = sum[2] = sum[3] = 0;
  for (; set != 0; set &= set - 1) {
    for (int32_t k = 0; k < 4; k++) {
      sum[k] += e->p[sarge_first_of(set)][k];
    }
  }
  return sqrt(
      fmax(sum[3] * sum[3] - space_product(sum, sum), 0x1p-60 * sum[3] * sum[3] + 0x1p-200));
}

static double least_mass(const moving_event *e, uint32_t set) {
  double sum = 0;
  for (; set != 0; set &= set - 1) {
    sum += e->mass[sarge_first_of(set)];
  }
  return sum;
}

/* Out of the rest frame of `frame` with the sign 1, and into it with -1. */
static void boost_by(const double *frame, double mass, double sign, double *p) {
  const double energy = (frame[3] * p[3] + sign * space_product(frame, p)) / mass;
  const double shift = sign * (p[3] + energy) / (frame[3] + mass);
  for (int32_t k = 0; k < 3; k++) {
    p[k] += shift * frame[k];
  }
  p[3] = energy;
}

/* Scales the momenta, and puts them on shell, so that the energies add up to `total`. */
static bool scale_to(int32_t count, const double *mass, double total, four_vector *p) {
  double size = 0;
  for (int32_t i = 0; i < count; i++) {
    size += sqrt(space_product(p[i], p[i]));
  }
  double factor = total / fmax(size, 0x1p-100); /* too large, so Newton's steps only fall */
  for (int32_t step = 0; step < NEWTON_STEPS && factor > 0; step++) {
    double miss = -total;
    double slope = 0x1p-200;
    for (int32_t i = 0; i < count; i++) {
      const double k2 = space_product(p[i], p[i]);
      p[i][3] = sqrt(factor * factor * k2 + mass[i] * mass[i] + 0x1p-200);
      miss += p[i][3];
      slope += factor * k2 / p[i][3];
    }
    if (fabs(miss) < 1e-15 * total) {
      for (int32_t i = 0; i < 3 * count; i++) {
        p[i / 3][i % 3] *= factor;
      }
      return true;
    }
    factor -= miss / slope;
  }
  return false;
}

static void add_piece(partition *pieces, uint32_t set, double mass, uint32_t *left, double *room) {
  pieces->set[pieces->count] = set;
  pieces->mass[pieces->count++] = mass;
  *left ^= set;
  *room -= mass;
}

/* Keeps a set whole, with its present mass, if there is room. */
static void keep_whole(const moving_event *e, uint32_t set, partition *pieces, uint32_t *left,
                       double *room) {
  four_vector sum;
  const double mass = total_of(e, set, sum);
  if (!sarge_is_single(set) && mass > least_mass(e, set) &&
      mass + least_mass(e, *left ^ set) < MOST_FILLED * *room) {
    add_piece(pieces, set, mass, left, room);
  }
}

static bool lies_on(const moving_event *e, const sarge_peak *peak) {
  four_vector sum;
  const double mass = total_of(e, peak->set, sum) / e->unit;
  return fabs(mass * mass - peak->centre) < ON_PEAK * peak->width;
}

/* False if the masses leave no room. */
static bool split(const moving_event *e, uint32_t set, double room, partition *pieces) {
  const sarge_model *model = e->model;
  uint32_t left = set;
  pieces->count = 0;
  if (e->set != 0 && e->set != set && (e->set & ~set) == 0) {
    add_piece(pieces, e->set, e->wanted, &left, &room);
    if (e->stretch != NULL) {
      add_piece(pieces, left, e->stretch->rest, &left, &room);
    } else {
      keep_whole(e, left, pieces, &left, &room);
    }
  }
  for (int32_t size = model->n - 1; size > 1 && e->stretch == NULL; size--) {
    for (const sarge_peak *peak = model->peak; peak < model->peak + model->peaks; peak++) {
      if (__builtin_popcount(peak->set) == size && peak->set != set && (peak->set & ~left) == 0 &&
          lies_on(e, peak)) {
        keep_whole(e, peak->set, pieces, &left, &room);
      }
    }
  }
  while (left != 0) {
    add_piece(pieces, left & -left, e->mass[sarge_first_of(left)], &left, &room);
  }
  return room > 0;
}

static bool move_set(moving_event *e, uint32_t set, const double *to, double mass) {
  if (sarge_is_single(set)) {
    memcpy(e->p[sarge_first_of(set)], to, sizeof *e->p);
    return true;
  }
  partition pieces;
  four_vector from;
  four_vector piece[SARGE_MAX_SELECTED];
  const double old_mass = total_of(e, set, from);
  bool done = split(e, set, mass, &pieces);
  for (int32_t i = 0; i < pieces.count; i++) {
    (void)total_of(e, pieces.set[i], piece[i]);
    boost_by(from, old_mass, -1, piece[i]);
  }
  done = done && scale_to(pieces.count, pieces.mass, mass, piece);
  for (int32_t i = 0; i < pieces.count && done; i++) {
    boost_by(to, mass, 1, piece[i]);
    done = move_set(e, pieces.set[i], piece[i], pieces.mass[i]);
  }
  return done;
}

/* Boosts of light sets lose digits, so the sum of the momenta is put right at the end. */
static bool restore_total(moving_event *e, const double *to) {
  const sarge_model *model = e->model;
  four_vector sum;
  (void)total_of(e, sarge_all_of(model->n), sum);
  if (fabs(sum[3] - to[3]) > 1e-6 * to[3]) {
    return false;
  }
  for (int32_t i = 0; i < model->n; i++) {
    for (int32_t k = 0; k < 3; k++) {
      e->p[i][k] -= (sum[k] - to[k]) * (e->p[i][3] / sum[3]);
    }
  }
  return model->hadrons ? (to[3] + fabs(to[model->axis - 1])) < 1 - 1e-9
                        : scale_to(model->n, e->mass, 1, e->p);
}

static bool finish_move(moving_event *e, const double *to, double total, double et,
                        const double *masses, sarge_past_event *event) {
  if (!move_set(e, sarge_all_of(e->model->n), to, total) || !restore_total(e, to)) {
    return false;
  }
  event->et = et;
  for (int32_t i = 0; i < e->model->n; i++) {
    for (int32_t k = 0; k < 4; k++) {
      event->particle[i][k] = k < 3 ? e->p[i][k] * et : fabs(masses[i]);
    }
  }
  return true;
}

bool sarge_move_event(const sarge_model *model, double et, const double *masses, uint32_t set,
                      double mass, sarge_past_event *event) {
  const uint32_t all = sarge_all_of(model->n);
  moving_event e = {.model = model, .unit = model->unit / et, .set = set, .wanted = mass / et};
  bool same = set == 0 && et == event->et;
  for (int32_t i = 0; i < model->n; i++) {
    on_shell(event->particle[i], et, e.p[i]);
    e.mass[i] = fabs(masses[i]) / et;
    same = same && fabs(masses[i]) == event->particle[i][3];
  }
  four_vector to = {0, 0, 0, 1};
  double total = 1;
  if (model->hadrons) { /* the collision keeps its rapidity, and its mass unless it must grow */
    four_vector sum;
    const double rest = set != 0 && set != all ? total_of(&e, all ^ set, sum) : 0;
    const double old = total_of(&e, all, sum);
    total = set == all ? e.wanted : fmax(old, (e.wanted + rest) / (MOST_FILLED * MOST_FILLED));
    to[model->axis - 1] = sum[model->axis - 1] * total / old;
    to[3] = sqrt(space_product(to, to) + total * total);
  }
  return same || finish_move(&e, to, total, et, masses, event);
}

bool sarge_stretch_event(const sarge_model *model, sarge_two_sets masses, sarge_past_event *event) {
  moving_event e = {.model = model, .set = masses.set, .wanted = masses.mass, .stretch = &masses};
  double own[SARGE_MAX_SELECTED] = {0};
  for (int32_t i = 0; i < model->n; i++) {
    on_shell(event->particle[i], event->et, e.p[i]);
    own[i] = event->particle[i][3];
    e.mass[i] = own[i] / event->et;
  }
  four_vector to = {0, 0, 0, 1};
  if (masses.total <= 0x1p-60 || masses.total > 1) {
    return false;
  }
  if (model->hadrons) {
    four_vector sum;
    const double old = fmin(total_of(&e, sarge_all_of(model->n), sum), 1 - 0x1p-40);
    const double share =
        scalar_log2((sum[3] + fabs(sum[model->axis - 1])) / old) / -scalar_log2(old);
    const double boost = scalar_exp2(-fmin(share, 1) * scalar_log2(masses.total));
    to[model->axis - 1] = copysign(0.5 * masses.total * (boost - 1 / boost), sum[model->axis - 1]);
    to[3] = 0.5 * masses.total * (boost + 1 / boost);
  }
  return finish_move(&e, to, masses.total, event->et, own, event);
}

void sarge_exchange(uint32_t pair, sarge_past_event *event) {
  double *first = event->particle[sarge_first_of(pair)];
  double *second = event->particle[sarge_first_of(pair & (pair - 1))];
  four_vector kept;
  memcpy(kept, first, sizeof kept);
  memcpy(first, second, sizeof kept);
  memcpy(second, kept, sizeof kept);
}

double sarge_s_over(const sarge_past_event *event, uint32_t set, double mass) {
  moving_event e = {.model = NULL};
  four_vector sum;
  for (uint32_t rest = set; rest != 0; rest &= rest - 1) {
    on_shell(event->particle[sarge_first_of(rest)], mass, e.p[sarge_first_of(rest)]);
  }
  const double ratio = total_of(&e, set, sum);
  return ratio * ratio;
}

void sarge_deliver_event(const sarge_past_event *event, int32_t axis, const sarge_job *job,
                         int32_t number) {
  double x[2] = {0, 0};
  for (int32_t i = 0; i < job->n; i++) {
    double *out = job->p + (ptrdiff_t)4 * (job->n * number + i);
    four_vector p;
    on_shell(event->particle[i], event->et, p);
    memcpy(out, event->particle[i], sizeof p);
    out[3] = p[3] * event->et;
    x[0] += p[3] + p[axis - 1];
    x[1] += p[3] - p[axis - 1];
  }
  for (int32_t k = 0; k < 2 && job->fractions != NULL; k++) {
    job->fractions[number][k] = fmin(fmax(x[k], 0x1p-100), 1 - 0x1p-53);
  }
}

static void direction_of(const sarge_past_event *event, int32_t particle, double u[3]) {
  double norm = 0x1p-400;
  for (int32_t k = 0; k < 3; k++) {
    u[k] = event->particle[particle][k] / event->et;
    norm += u[k] * u[k];
  }
  for (int32_t k = 0; k < 3; k++) {
    u[k] /= sqrt(norm);
  }
}

void sarge_reflect_event(int32_t n, const double normal[3], sarge_past_event *event) {
  const double norm =
      normal[0] * normal[0] + normal[1] * normal[1] + normal[2] * normal[2] + 0x1p-200;
  for (int32_t i = 0; i < n; i++) {
    double *p = event->particle[i];
    const double along = 2 * (p[0] * normal[0] + p[1] * normal[1] + p[2] * normal[2]) / norm;
    for (int32_t k = 0; k < 3; k++) {
      p[k] -= along * normal[k];
    }
  }
}

/* Two reflections make the least rotation. */
void sarge_keep_forward(const sarge_model *model, const sarge_past_event *before,
                        sarge_past_event *event) {
  double wanted[3] = {0, 0, 0};
  double halfway[3];
  double norm = 0;
  int32_t forward = 0;
  for (int32_t i = 0; i < model->n; i++) {
    double u[3];
    direction_of(before, i, u);
    if (fabs(u[model->axis - 1]) > fabs(wanted[model->axis - 1])) {
      memcpy(wanted, u, sizeof u);
      forward = i;
    }
  }
  direction_of(event, forward, halfway);
  for (int32_t k = 0; k < 3; k++) {
    halfway[k] += wanted[k];
    norm += halfway[k] * halfway[k];
  }
  if (!model->hadrons && fabs(wanted[model->axis - 1]) > FORWARD_COSINE && norm > 1e-6) {
    sarge_reflect_event(model->n, halfway, event);
    sarge_reflect_event(model->n, wanted, event);
  }
}
