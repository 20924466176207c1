#include "fit/ranking.h"

#include "model/reshaping.h"

#include <math.h>

/* A crowd holds at least this many events, and is this much denser than either flank, which lies
 * from three to six half-widths away. A Breit-Wigner passes from about 0.7 of its width on. */
#define LEAST_CROWD 40
#define CONTRAST 8
#define WIDEST 0.08
/* Contributions count up to this many times the mean, and a crowd weighs as much as this many of
 * those. While a few events carry the integral, each would be a crowd in every set. */
#define LARGEST_CONTRIBUTION 5
#define LEAST_CARRYING 12

sarge_ranking sarge_rank_events(sarge_fit_data *data, uint32_t set) {
  sarge_ranking r = {0, SARGE_TAKE(data, uint64_t, data->count)};
  for (int32_t i = 0; i < data->count; i++) {
    if (data->contribution[i] > 0) {
      double p[4];
      sarge_set_momentum(data, i, set, p);
      const double s = (p[3] - p[2]) * (p[3] + p[2]) - p[0] * p[0] - p[1] * p[1];
      r.key[r.count++] = (sarge_bits(s > 0x1p-60 ? s : 0x1p-60) & ~UINT64_C(0xFFFF)) | (uint64_t)i;
    }
  }
  char *const mark = data->scratch;
  sarge_sort(r.key, SARGE_TAKE(data, uint64_t, r.count), r.count);
  data->scratch = mark;
  return r;
}

/* The contributions of the events below s. */
static double weight_below(const sarge_ranking *r, const double *below, double s) {
  int32_t rank = 0;
  for (int32_t count = r->count + 1; count > 1; count -= count / 2) {
    rank += sarge_s_at(r, rank + count / 2 - 1) < s ? count / 2 : 0;
  }
  return below[rank];
}

/* The relatively narrowest range that holds this weight. Its width is 0 if it is no crowd. */
static sarge_peak narrowest(const sarge_ranking *r, const double *below, double weight) {
  double low = 1;
  double high = 0x1p100;
  for (int32_t first = 0, end = 0; first < r->count; first += 4) {
    while (end < r->count && below[end] - below[first] < weight) {
      end++;
    }
    if (end < r->count && end - first >= LEAST_CROWD &&
        sarge_s_at(r, end) * low < high * sarge_s_at(r, first)) {
      low = sarge_s_at(r, first);
      high = sarge_s_at(r, end);
    }
  }
  const double c = 0.5 * (low + high);
  const double w = 0.5 * (high - low);
  const double left = weight_below(r, below, c - 3 * w) - weight_below(r, below, c - 6 * w);
  const double right = weight_below(r, below, c + 6 * w) - weight_below(r, below, c + 3 * w);
  const bool crowds = weight / 2 > CONTRAST * fmax(left, right) / 3 && fmin(left, right) > 0 &&
                      w < WIDEST * c && w > SARGE_RANKED_WIDTH * c;
  return (sarge_peak){.centre = c, .width = crowds ? w : 0};
}

void sarge_plant_crowded(sarge_fit_data *data, const sarge_ranking *r, uint32_t set) {
  char *const mark = data->scratch;
  double *below = SARGE_TAKE(data, double, r->count + 1);
  below[0] = 0;
  for (int32_t k = 0; k < r->count; k++) {
    const double contribution = data->contribution[sarge_event_at(r, k)];
    below[k + 1] =
        below[k] + (contribution < LARGEST_CONTRIBUTION ? contribution : LARGEST_CONTRIBUTION);
  }
  sarge_peak crowd = {.width = 0};
  for (int32_t slices = 32; slices >= 2 && crowd.width == 0; slices = slices * 2 / 3) {
    const double weight = below[r->count] / slices;
    crowd = weight > LEAST_CARRYING * LARGEST_CONTRIBUTION ? narrowest(r, below, weight) : crowd;
  }
  crowd.set = (uint8_t)set;
  if (crowd.width > 0 &&
      sarge_find_peak(data->model, sarge_set_peak_of(data->model, &crowd)) == NULL) {
    (void)sarge_plant_peak(data->model, crowd);
  }
  data->scratch = mark;
}
