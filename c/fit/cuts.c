/* Cuts, from the events without a contribution. For each feature and each side, the extreme value
 * among the others is a possible limit. Those that explain the most rejections are adopted. */
#include "fit/stages.h"

#include <math.h>

#define MOST_REJECTED 4096
#define WORDS (MOST_REJECTED / 64)
/* The threshold lies as far beyond the extreme event as the one of up to this rank lies within. At
 * the extreme itself it would creep outwards over many fits, each time through a huge weight. That
 * margin also keeps showing, by its rejections, that a cut is real. */
#define MARGIN_RANK 20
#define SLACK 1e-4 /* in octaves, for the rounding of a column */
/* The rejections that a limit must explain alone: to be adopted, and to be kept. */
#define TO_ADOPT 8
#define TO_KEEP 2

typedef struct {
  sarge_learnt_cut cut;
  int32_t feature;
  int32_t needed;
  bool holds; /* it is a cut already, and no event has passed beyond it */
  uint64_t explains[WORDS];
} limit;

typedef struct {
  int32_t passed, rejected;
  int32_t *passing, *rejecting;
} verdicts;

static void find_limit(const sarge_fit_data *data, const verdicts *v, limit *l) {
  const float *column = sarge_column(data, l->feature);
  const float sign = (float)l->cut.sign;
  float least[MARGIN_RANK];
  for (int32_t k = 0; k < MARGIN_RANK; k++) {
    least[k] = 1e4F;
  }
  for (int32_t i = 0; i < v->passed; i++) {
    const float x = sign * column[v->passing[i]];
    if (x < least[MARGIN_RANK - 1]) {
      int32_t k = MARGIN_RANK - 1;
      for (; k > 0 && least[k - 1] > x; k--) {
        least[k] = least[k - 1];
      }
      least[k] = x;
    }
  }
  l->cut.extreme = (double)least[0];
  l->needed = TO_ADOPT;
  l->holds = false;
  const sarge_shape *shape = &data->model->shape;
  for (const sarge_learnt_cut *old = shape->cut; old < shape->cut + shape->cuts; old++) {
    if (memcmp(&old->feature, &l->cut.feature, sizeof old->feature) == 0 &&
        old->sign == l->cut.sign) {
      l->cut.extreme = fmin(l->cut.extreme, old->extreme);
      l->needed = TO_KEEP;
      l->holds = l->cut.extreme >= old->threshold;
    }
  }
  const int32_t rank = 8 + v->passed / 100 < MARGIN_RANK ? 8 + v->passed / 100 : MARGIN_RANK;
  l->cut.threshold = l->cut.extreme - (double)(least[rank - 1] - least[0]) - SLACK;
  const float edge = (float)(l->cut.extreme - SLACK);
  memset(l->explains, 0, sizeof l->explains);
  for (int32_t i = 0; i < v->rejected; i++) {
    l->explains[i / 64] |= (uint64_t)(sign * column[v->rejecting[i]] < edge) << (i % 64);
  }
}

/* The rejections that none of the chosen limits explains, but for one that is left out. */
static int32_t unexplained(const verdicts *v, limit *const *chosen, int32_t count,
                           const limit *left_out, uint64_t *open) {
  int32_t total = 0;
  for (int32_t word = 0; word < WORDS; word++) {
    const int32_t bits = v->rejected - 64 * word;
    open[word] = bits >= 64 ? UINT64_MAX : bits > 0 ? (UINT64_C(1) << bits) - 1 : 0;
    for (int32_t k = 0; k < count; k++) {
      open[word] &= chosen[k] == left_out ? UINT64_MAX : ~chosen[k]->explains[word];
    }
    total += __builtin_popcountll(open[word]);
  }
  return total;
}

static int32_t explained_by(const limit *l, const uint64_t *open) {
  int32_t total = 0;
  for (int32_t word = 0; word < WORDS; word++) {
    total += open[word] != 0 ? __builtin_popcountll(open[word] & l->explains[word]) : 0;
  }
  return total;
}

static int32_t choose_greedily(const verdicts *v, limit *limits, int32_t count, limit **chosen) {
  for (int32_t taken = 0; taken < SARGE_MAX_CUTS; taken++) {
    uint64_t open[WORDS];
    (void)unexplained(v, chosen, taken, NULL, open);
    int32_t most = 0;
    for (limit *l = limits; l < limits + count; l++) {
      const int32_t explained = explained_by(l, open);
      if (explained >= l->needed && explained > most) {
        most = explained;
        chosen[taken] = l;
      }
    }
    if (most == 0) {
      return taken;
    }
  }
  return SARGE_MAX_CUTS;
}

/* Drops limits that later ones have made needless, and those that rejections at random would
 * explain: with a chance z of those, k in a row come up with the probability z^k. */
static int32_t weed_out(const verdicts *v, double thinning, limit **chosen, int32_t count) {
  uint64_t open[WORDS];
  const double at_random = unexplained(v, chosen, count, NULL, open);
  const double by_chance = 10 * at_random / (thinning * v->passed);
  for (int32_t k = 0; k < count; k++) {
    (void)unexplained(v, chosen, count, chosen[k], open);
    if (explained_by(chosen[k], open) < chosen[k]->needed + fmin(by_chance, 0.1 * at_random)) {
      chosen[k--] = chosen[--count];
    }
  }
  return count;
}

/* With a hint at the same place, a cut may leave too few rejections to show itself. */
static int32_t keep_those_that_hold(limit *limits, int32_t count, limit **chosen) {
  int32_t kept = 0;
  for (limit *l = limits; l < limits + count && kept < SARGE_MAX_CUTS; l++) {
    chosen[kept] = l;
    kept += l->holds;
  }
  return kept;
}

void sarge_find_cuts(sarge_fit_data *data) {
  sarge_shape *shape = &data->model->shape;
  data->inside = SARGE_TAKE(data, bool, data->count);
  char *const mark = data->scratch;
  verdicts v = {0, 0, SARGE_TAKE(data, int32_t, data->count),
                SARGE_TAKE(data, int32_t, MOST_REJECTED)};
  for (int32_t i = 0; i < data->count; i++) {
    data->inside[i] = true;
    if (data->contribution[i] > 0) {
      v.passing[v.passed++] = i;
    } else if (v.rejected < MOST_REJECTED) {
      v.rejecting[v.rejected++] = i;
    }
  }
  const int32_t count = v.rejected + shape->cuts > 0 ? 2 * data->features : 0;
  limit *limits = SARGE_TAKE(data, limit, count);
  for (int32_t i = 0; i < count; i++) {
    limits[i].feature = i / 2;
    limits[i].cut = (sarge_learnt_cut){data->feature[i / 2], i % 2 ? -1 : 1, 0, 0};
    find_limit(data, &v, &limits[i]);
  }
  limit *chosen[SARGE_MAX_CUTS];
  const double thinning = (v.rejected + 1.0) / (data->count - v.passed + 1);
  shape->cuts = v.rejected < TO_ADOPT
                    ? keep_those_that_hold(limits, count, chosen)
                    : weed_out(&v, thinning, chosen, choose_greedily(&v, limits, count, chosen));
  /* The less of the integral can have been overlooked, the fewer events need look for it. */
  shape->outside = fmin(fmax(10.0 / v.passed, 0.003), 0.05);
  for (int32_t k = 0; k < shape->cuts; k++) {
    const float *column = sarge_column(data, chosen[k]->feature);
    shape->cut[k] = chosen[k]->cut;
    for (int32_t i = 0; i < data->count; i++) {
      data->inside[i] &= shape->cut[k].sign * (double)column[i] >= shape->cut[k].threshold;
    }
  }
  data->scratch = mark;
}
