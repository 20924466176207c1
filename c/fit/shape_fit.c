/* Fits the shape's terms by gamma regression: with r = integrand / (Phi base), the mean of r^POWER
 * is made the same along every feature. Each step of Fisher scoring is a linear least-squares
 * problem with the same matrix. Terms are added one at a time, while they explain enough to pay. */
#include "fit/stages.h"

#include "arithmetic/elementary.h"
#include "arithmetic/singles.h"

#include <math.h>

/* 2 would give the least variance, but heeds outliers too much. */
#define POWER 1.8
#define CAP 30       /* on r^POWER over its mean */
#define SETTLED 0.9F /* a cap that leaves this share of the mean is the last */
#define SATURATED 4  /* above this variance of the scores, the cap hides what a term gains */
#define POLISHING 5  /* steps with all events; more gain little */
#define MOST_EVENTS 8000
/* The search for terms takes most of the time, so early in a run it looks at fewer. */
#define LEAST_SCANNED 700
#define MOST_SCANNED 5000
/* What an event costs without terms, in terms; and the variance that none of them can remove. */
#define COST_WITHOUT 40
#define OTHER_VARIANCE 0.003
#define QUANTILE_EVENTS 256
#define REJECTED (-2000.0F) /* as a ratio */
/* A term must explain this many times the variance per event, and this share of all of it. Among
 * many features, one explains a little of any noise, so each doubling of them raises the bar. */
#define LEAST_SIGNIFICANCE 13
#define PER_DOUBLING 2
#define LEAST_SHARE 0.005
/* Against noise: the stiffness between neighbouring knots, and a pull toward 0, in events. */
#define STIFFNESS 5
#define RIDGE 1.5
enum { SEGMENTS = SARGE_KNOTS - 1, MOST_UNKNOWNS = SARGE_MAX_TERMS * SARGE_KNOTS };

typedef struct {
  bool usable;
  float knot[SARGE_KNOTS];
  int32_t members[SEGMENTS];
  uint8_t *segment;
} axis;

typedef struct {
  sarge_fit_data *data;
  int32_t events;   /* that were chosen */
  int32_t count;    /* of those in use: some in the search for terms, and then all */
  int32_t searched; /* how many in that search */
  int32_t *event;
  float *ratio; /* log2(integrand / base) */
  float *score; /* how far each event wants log2 Phi to rise */
  double variance, mean_octaves;
  axis *axis;

  int32_t terms;
  int32_t feature[SARGE_MAX_TERMS];
  float *fraction[SARGE_MAX_TERMS]; /* of the way along the segment */
  double value[MOST_UNKNOWNS];
  double (*factor)[MOST_UNKNOWNS]; /* Cholesky's, of the normal equations */
} regression;

/* Events at energies that hardly contribute are thinned out. So are scouts that have found nothing.
 */
static void choose_events(regression *r, const double *base) {
  const sarge_fit_data *data = r->data;
  double due = 0.5;
  for (int32_t i = 0; i < data->recent && r->events < MOST_EVENTS; i++) {
    due += data->inside[i] && !sarge_is_held_back(data, i)
               ? fmin(0.02 + 2 * data->trend[i], 1) *
                     fmin(fmax(data->learnt[i], data->contribution[i] / data->trend[i]), 1)
               : 0;
    if (due >= 1) {
      const double supply = fmax(data->weight[i] * base[i] * data->trend[i], 0x1p-400);
      due--;
      r->event[r->events] = i;
      r->ratio[r->events++] =
          data->contribution[i] > 0 ? (float)scalar_log2(data->contribution[i] / supply) : REJECTED;
    }
  }
}

/* The search takes an even sample of the events, since the integrand may have drifted. */
static void put_searched_first(regression *r) {
  for (int32_t k = 0; k < r->searched; k++) {
    const int32_t from = k * r->events / r->searched;
    const int32_t event = r->event[from];
    const float ratio = r->ratio[from];
    r->event[from] = r->event[k];
    r->ratio[from] = r->ratio[k];
    r->event[k] = event;
    r->ratio[k] = ratio;
  }
}

/* The outer knots move out to the extremes. */
static void find_segments(regression *r, int32_t feature) {
  const float *column = sarge_column(r->data, feature);
  axis *a = &r->axis[feature];
  const axis own = *a; /* a copy that no store to a segment can alias */
  float least = own.knot[0];
  float most = own.knot[SEGMENTS];
  memset(a->members, 0, sizeof a->members);
  for (int32_t i = 0; i < r->count; i++) {
    const float x = column[r->event[i]];
    int32_t segment = 0;
#pragma GCC unroll 8
    for (int32_t k = 1; k < SEGMENTS; k++) {
      segment += x > own.knot[k];
    }
    own.segment[i] = (uint8_t)segment;
    a->members[segment]++;
    least = x < least ? x : least;
    most = x > most ? x : most;
  }
  a->knot[0] = least;
  a->knot[SEGMENTS] = most;
}

static void place_knots(regression *r, int32_t feature) {
  static const double quantile[SARGE_KNOTS] = {0, 0.025, 0.11, 0.3, 0.53, 0.78, 0.945, 1};
  const float *column = sarge_column(r->data, feature);
  const int32_t count = r->count < QUANTILE_EVENTS ? r->count : QUANTILE_EVENTS;
  axis *a = &r->axis[feature];
  uint64_t key[2 * QUANTILE_EVENTS];
  for (int32_t i = 0; i < count; i++) {
    key[i] = sarge_bits(768 + (double)column[r->event[i * r->count / count]]) >> 24 << 24;
  }
  sarge_sort(key, key + count, count);
  *a = (axis){.segment = SARGE_TAKE(r->data, uint8_t, r->events)};
  for (int32_t k = 0; k < SARGE_KNOTS; k++) {
    a->knot[k] = (float)(sarge_from_bits(key[(int32_t)(quantile[k] * (count - 1))]) - 768);
  }
  a->usable = a->knot[SEGMENTS] - a->knot[0] > 1e-3F;
  for (int32_t k = 1; k < SARGE_KNOTS; k++) {
    a->knot[k] = fmaxf(a->knot[k], a->knot[k - 1] + 1e-4F);
  }
  if (a->usable) {
    find_segments(r, feature);
  }
}

/* Leaves log2 r in the scores, and returns its mean over the events that pass. */
static float subtract_terms(regression *r) {
  float *z = memset(r->score, 0, sizeof *r->score * (size_t)(r->count + SARGE_GROUP));
  for (int32_t t = 0; t < r->terms; t++) {
    const double *value = &r->value[(ptrdiff_t)t * SARGE_KNOTS];
    const uint8_t *segment = r->axis[r->feature[t]].segment;
    const float *fraction = r->fraction[t];
    float line[SEGMENTS][2];
    for (int32_t k = 0; k < SEGMENTS; k++) {
      line[k][0] = (float)value[k];
      line[k][1] = (float)(value[k + 1] - value[k]);
    }
    for (int32_t i = 0; i < r->count; i++) {
      z[i] += line[segment[i]][0] + fraction[i] * line[segment[i]][1];
    }
  }
  double octaves = 0;
  double middle = 0;
  int32_t passing = 0;
  for (int32_t i = 0; i < r->count; i++) {
    octaves += (double)z[i];
    z[i] = r->ratio[i] - z[i];
    middle += r->ratio[i] > REJECTED ? (double)z[i] : 0;
    passing += r->ratio[i] > REJECTED;
  }
  r->mean_octaves = octaves / r->count;
  return (float)(middle / (passing + 0x1p-20));
}

/* Of values that are capped, and then moved and scaled. Those are written back. */
typedef struct {
  float mean, square;
} averages;

static averages rescale(float *z, int32_t count, float cap, float shift, float scale) {
  float sum[SARGE_GROUP] = {0};
  float squares[SARGE_GROUP] = {0};
  for (int32_t first = 0; first < count; first += SARGE_GROUP) {
    for (int32_t k = 0; k < SARGE_GROUP; k++) {
      const float own = ((z[first + k] < cap ? z[first + k] : cap) - shift) * scale;
      z[first + k] = first + k < count ? own : 0;
      sum[k] += z[first + k];
      squares[k] += z[first + k] * z[first + k];
    }
  }
  averages a = {0, 0};
  for (int32_t k = 0; k < SARGE_GROUP; k++) {
    a = (averages){a.mean + sum[k] / (float)count, a.square + squares[k] / (float)count};
  }
  return a;
}

static void find_scores(regression *r) {
  const float middle = subtract_terms(r);
  for (int32_t i = 0; i < r->count; i += SINGLES) {
    vsingle_view *z = (vsingle_view *)(r->score + i);
    *z = rough_exp2(single_within((float)POWER * (*z - middle), 31));
  }
  /* Each cap lowers the mean, and so the next cap. Few events with a wild one take many passes. */
  float mean = 0x1p40F;
  for (bool falls = true; falls;) {
    const float before = mean;
    mean = rescale(r->score, r->count, CAP * mean, 0, 1).mean;
    falls = mean < SETTLED * before;
  }
  r->variance =
      (double)rescale(r->score, r->count, 0x1p40F, mean, (float)(1 / (POWER * LN2)) / mean).square;
}

/* The feature whose segments explain the most of the scores, or -1 if none is worth a term. */
static int32_t best_feature(const regression *r) {
  int32_t best = -1;
  double most =
      fmax((LEAST_SIGNIFICANCE + PER_DOUBLING * scalar_log2(r->data->features)) * r->variance,
           LEAST_SHARE * (r->variance + OTHER_VARIANCE) * r->count);
  for (int32_t feature = 0; feature < r->data->features; feature++) {
    const axis *a = &r->axis[feature];
    double sum[2][SEGMENTS] = {{0}};
    double explained = 0;
    for (int32_t i = 0; i < r->count && a->usable; i++) {
      sum[i & 1][a->segment[i]] += (double)r->score[i];
    }
    for (int32_t k = 0; k < SEGMENTS; k++) {
      explained += (sum[0][k] + sum[1][k]) * (sum[0][k] + sum[1][k]) / (a->members[k] + 2);
    }
    best = explained > most ? feature : best;
    most = fmax(most, explained);
  }
  return best;
}

/* The entry of the penalty's matrix for two knots of one term. */
static double penalty(int32_t j, int32_t k) {
  const int32_t neighbours = j == 0 || j == SEGMENTS ? 1 : 2;
  return j == k ? RIDGE + neighbours * STIFFNESS : j - k == 1 || k - j == 1 ? -STIFFNESS : 0;
}

/* Writes the products of the newest term's basis with that of term t, in the new rows. */
static void add_products(regression *r, int32_t t) {
  const int32_t newest = r->terms - 1;
  const uint8_t *rows = r->axis[r->feature[newest]].segment;
  const uint8_t *columns = r->axis[r->feature[t]].segment;
  float corner[SEGMENTS][SEGMENTS][4] = {{{0}}};
  for (int32_t i = 0; i < r->count; i++) {
    const float f = r->fraction[newest][i];
    const float g = r->fraction[t][i];
    const float own[4] = {(1 - f) * (1 - g), (1 - f) * g, f * (1 - g), f * g};
    for (int32_t k = 0; k < 4; k++) {
      corner[rows[i]][columns[i]][k] += own[k];
    }
  }
  double sum[SARGE_KNOTS][SARGE_KNOTS] = {{0}};
  for (int32_t j = 0; j < SEGMENTS; j++) {
    for (int32_t k = 0; k < 4 * SEGMENTS; k++) {
      sum[j + k % 4 / 2][k / 4 + k % 2] += (double)corner[j][k / 4][k % 4];
    }
  }
  for (int32_t j = 0; j < SARGE_KNOTS; j++) {
    for (int32_t k = 0; k < SARGE_KNOTS; k++) {
      r->factor[newest * SARGE_KNOTS + j][t * SARGE_KNOTS + k] =
          sum[j][k] + (t == newest ? penalty(j, k) : 0);
    }
  }
}

static void find_fractions(regression *r, int32_t t) {
  const axis *a = &r->axis[r->feature[t]];
  const float *column = sarge_column(r->data, r->feature[t]);
  for (int32_t i = 0; i < r->count; i++) {
    const float *knot = &a->knot[a->segment[i]];
    r->fraction[t][i] = (column[r->event[i]] - knot[0]) / (knot[1] - knot[0]);
  }
}

static void add_term(regression *r, int32_t feature) {
  axis *a = &r->axis[feature];
  r->fraction[r->terms] = SARGE_TAKE(r->data, float, r->events);
  r->feature[r->terms++] = feature;
  a->usable = false;
  find_fractions(r, r->terms - 1);
  for (int32_t t = 0; t < r->terms; t++) {
    add_products(r, t);
  }
  for (int32_t j = (r->terms - 1) * SARGE_KNOTS; j < r->terms * SARGE_KNOTS; j++) {
    for (int32_t k = 0; k <= j; k++) {
      double rest = r->factor[j][k];
      for (int32_t i = 0; i < k; i++) {
        rest -= r->factor[j][i] * r->factor[k][i];
      }
      r->factor[j][k] = k < j ? rest / r->factor[k][k] : sqrt(fmax(rest, RIDGE / 2));
    }
  }
}

static void take_step(regression *r) {
  const int32_t unknowns = r->terms * SARGE_KNOTS;
  double step[MOST_UNKNOWNS] = {0};
  for (int32_t t = 0; t < r->terms; t++) {
    const uint8_t *segment = r->axis[r->feature[t]].segment;
    double *own = &step[(ptrdiff_t)t * SARGE_KNOTS];
    double sum[SEGMENTS][2] = {{0}};
    for (int32_t i = 0; i < r->count; i++) {
      sum[segment[i]][0] += (double)r->score[i];
      sum[segment[i]][1] += (double)(r->score[i] * r->fraction[t][i]);
    }
    for (int32_t j = 0; j < SARGE_KNOTS; j++) {
      own[j] = (j < SEGMENTS ? sum[j][0] - sum[j][1] : 0) + (j > 0 ? sum[j - 1][1] : 0);
      for (int32_t k = 0; k < SARGE_KNOTS; k++) {
        own[j] -= penalty(j, k) * r->value[t * SARGE_KNOTS + k];
      }
    }
  }
  for (int32_t j = 0; j < unknowns; j++) {
    for (int32_t k = 0; k < j; k++) {
      step[j] -= r->factor[j][k] * step[k];
    }
    step[j] /= r->factor[j][j];
  }
  for (int32_t j = unknowns - 1; j >= 0; j--) {
    step[j] /= r->factor[j][j];
    for (int32_t k = 0; k < j; k++) {
      step[k] -= r->factor[j][k] * step[j];
    }
  }
  /* Scores above the mean reach further than those below, so full steps would overshoot. The
   * matrix is that of the search's events. */
  const double length = (double)r->searched / r->count / (1 + 0.15 * r->variance);
  for (int32_t j = 0; j < unknowns; j++) {
    r->value[j] = fmin(fmax(r->value[j] + length * step[j], -40), 40);
  }
  find_scores(r);
}

/* A term may pay only with those that follow it. So the search goes on while any explains
 * something, and then goes back to where variance times time was least. That is also a safeguard:
 * many weak terms can cancel on a narrow peak, and add up to anything away from it. */
static void choose_terms(regression *r, int32_t most_terms) {
  const bool levels = r->data->energy_varies && r->axis[0].usable;
  double best[MOST_UNKNOWNS] = {0};
  double least = levels ? 1e300 : (r->variance + OTHER_VARIANCE) * COST_WITHOUT;
  int32_t terms = 0;
  for (int32_t next = levels ? 0 : best_feature(r); next >= 0;
       next = r->terms < most_terms && r->terms < terms + 6 ? best_feature(r) : -1) {
    add_term(r, next);
    take_step(r);
    const double cost = (r->variance + OTHER_VARIANCE) * (COST_WITHOUT + r->terms);
    if (cost < least || r->variance > SATURATED) {
      least = cost;
      terms = r->terms;
      memcpy(best, r->value, sizeof best);
    }
  }
  r->terms = terms;
  memcpy(r->value, best, sizeof best);
  r->count = r->events;
  for (int32_t t = 0; t < terms; t++) {
    find_segments(r, r->feature[t]);
    find_fractions(r, t);
  }
  find_scores(r);
  for (int32_t polish = 0; polish < POLISHING && terms > 0; polish++) {
    take_step(r);
  }
}

/* Makes a term the function with these values at its knots. */
static void set_term(sarge_shape *shape, sarge_term *term, const double value[SARGE_KNOTS]) {
  double before = 0;
  shape->offset += value[0];
  for (int32_t k = 0; k < SARGE_KNOTS; k++) {
    const double slope =
        k < SEGMENTS ? (value[k + 1] - value[k]) / (double)(term->knot[k + 1] - term->knot[k]) : 0;
    term->bend[k] = (float)(slope - before);
    shape->offset -= (slope - before) * (double)term->knot[k];
    before = slope;
  }
}

void sarge_fit_shape(sarge_fit_data *data, const double *base, int32_t most_terms,
                     sarge_shape *shape) {
  char *const mark = data->scratch;
  regression r = {.data = data};
  r.event = SARGE_TAKE(data, int32_t, data->recent);
  r.ratio = SARGE_TAKE(data, float, data->recent);
  r.score = SARGE_TAKE(data, float, data->recent + SARGE_GROUP);
  r.axis = SARGE_TAKE(data, axis, data->features);
  r.factor = sarge_take(data, MOST_UNKNOWNS, sizeof *r.factor);
  choose_events(&r, base);
  r.count = r.searched =
      (int32_t)fmin(r.events, fmin(LEAST_SCANNED + data->request->affordable, MOST_SCANNED));
  put_searched_first(&r);
  if (r.count >= 2 * SARGE_KNOTS && most_terms > 0) {
    for (int32_t feature = 0; feature < data->features; feature++) {
      place_knots(&r, feature);
    }
    find_scores(&r);
    choose_terms(&r, most_terms);
  }
  shape->terms = r.terms;
  shape->offset = -r.mean_octaves;
  for (int32_t t = 0; t < r.terms; t++) {
    shape->term[t] = (sarge_term){.feature = data->feature[r.feature[t]]};
    for (int32_t k = 0; k < SARGE_KNOTS; k++) {
      shape->term[t].knot[k] = r.axis[r.feature[t]].knot[k];
    }
    set_term(shape, &shape->term[t], &r.value[(ptrdiff_t)t * SARGE_KNOTS]);
  }
  data->scratch = mark;
}
