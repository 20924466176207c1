#include "fit/fit_data.h"

#include "arithmetic/elementary.h"
#include "model/bins.h"
#include "sampling/targeting.h"

#include <float.h>
#include <stdlib.h>

#define TREND_KNOTS 16
#define FULL_SHARE 0.3 /* over sqrt(K) */

void *sarge_take(sarge_fit_data *data, size_t count, size_t size) {
  void *taken = data->scratch;
  const size_t bytes = (count * size + 63) / 64 * 64;
  SARGE_ASSERT(bytes <= (size_t)(data->scratch_end - data->scratch));
  data->scratch += bytes;
  return taken;
}

/* More than all the steps take together. Only what they touch takes up memory. */
static size_t scratch_size(const sarge_model *model, int32_t events) {
  const size_t features = (size_t)SARGE_MOST_FEATURES(model->n);
  const size_t per_event = 3 * sizeof(sarge_event_group) / SARGE_GROUP + 10 * features + 540 +
                           sizeof(float[SARGE_MAX_INPUTS]);
  return (size_t)(events + 64) * per_event + 1024 * features + (size_t)model->rules * 80 +
         ((sizeof(sarge_bins) + 24 * (size_t)SARGE_MAX_FINE + 256) * SARGE_TABLES_PER_SET
          << (sarge_model_has_trees(model) ? model->n : 0)) +
         (3 << 20);
}

/* By bytes, from the lowest. One that all keys share takes no pass. */
void sarge_sort(uint64_t *key, uint64_t *spare, int32_t count) {
  SARGE_ASSERT(count <= SARGE_LARGEST_SAMPLE + 1);
  uint64_t differing = 0;
  for (int32_t i = 1; i < count; i++) {
    differing |= key[i] ^ key[0];
  }
  uint64_t *from = key;
  for (int32_t shift = 16; shift < 64; shift += 8) {
    if ((differing >> shift & 255) == 0) {
      continue;
    }
    uint64_t *to = from == key ? spare : key;
    int32_t start[257] = {0};
    for (int32_t i = 0; i < count; i++) {
      start[(from[i] >> shift & 255) + 1]++;
    }
    for (int32_t digit = 0; digit < 256; digit++) {
      start[digit + 1] += start[digit];
    }
    for (int32_t i = 0; i < count; i++) {
      to[start[from[i] >> shift & 255]++] = from[i];
    }
    from = to;
  }
  memmove(key, from, sizeof *key * (size_t)count);
}

const sarge_past_event *sarge_past_of(const sarge_fit_data *data, int32_t event) {
  const int32_t last = data->count - 1;
  return sarge_past(data->request->sample, data->age[event < last ? event : last]);
}

/* Particles that are alike change places at random, so the fit sees every copy of a structure. */
void sarge_turn_data(sarge_fit_data *data) {
  const sarge_likeness *likeness = &data->request->confirmed->likeness;
  const bool shuffles = sarge_has_alike_particles(likeness);
  for (int32_t event = 0; event < data->groups * SARGE_GROUP; event++) {
    const sarge_past_event *past = sarge_past_of(data, event);
    sarge_past_event shuffled;
    if (shuffles) {
      sarge_copy_event(data->model->n, past, &shuffled);
      sarge_shuffle_alike(likeness, data->model->n, (uint64_t)event, &shuffled);
    }
    sarge_place_event(data->model, shuffles ? &shuffled : past, data->group, event);
  }
}

void sarge_set_momentum(const sarge_fit_data *data, int32_t event, uint32_t set, double p[4]) {
  const sarge_event_group *group = &data->group[event / SARGE_GROUP];
  const int32_t lane = event % SARGE_GROUP;
  p[0] = p[1] = p[2] = p[3] = 0;
  for (; set != 0; set &= set - 1) {
    const int32_t i = sarge_first_of(set);
    p[0] += group->particle[i].px[lane];
    p[1] += group->particle[i].py[lane];
    p[2] += 0.5 * (group->particle[i].plus[lane] - group->particle[i].minus[lane]);
    p[3] += 0.5 * (group->particle[i].plus[lane] + group->particle[i].minus[lane]);
  }
}

/* The largest contribution counts as no more than the others together, so that one wild value does
 * not make them all look like nothing. */
static void find_scale(sarge_fit_data *data) {
  double largest = 0;
  double size = 0;
  double sum = 0;
  for (int32_t i = 0; i < data->recent; i++) {
    double other = sarge_past_of(data, i)->contribution / data->recent;
    if (fabs(other) > fabs(largest)) {
      const double displaced = largest;
      largest = other;
      other = displaced;
    }
    size += fabs(other);
    sum += other;
  }
  largest = copysign(fmin(fabs(largest), size), largest);
  data->scale = fmax(size + fabs(largest), DBL_MIN);
  data->net_share = fmax(fabs(sum + largest) / data->scale, 1e-3);
}

static void weigh_events(sarge_fit_data *data) {
  const int32_t n = data->model->n;
  const vwide unit = wide_times_power(wide_from(v_splat(1)), v_splat(data->model->unit), 2 * n - 4);
  find_scale(data);
  for (int32_t i = 0; i < data->count; i++) {
    const sarge_past_event *past = sarge_past_of(data, i);
    const double octaves = past->weight.exponent - unit.exponent[0];
    const int64_t shift = octaves < -300 ? -300 : octaves > 300 ? 300 : (int64_t)octaves;
    const double power = sarge_from_bits((uint64_t)(1023 + shift) << 52);
    const double weight = past->weight.mantissa / unit.mantissa[0] * power;
    const double own = fabs(past->contribution);
    const double relative = own * 0x1p-24 > data->scale ? 0x1p24 : own / data->scale;
    data->weight[i] = weight < 0x1p-300 ? 0x1p-300 : weight > 0x1p300 ? 0x1p300 : weight;
    data->contribution[i] = relative > 0x1p-200 ? relative : 0;
    data->passing += i < data->recent && relative > 0x1p-200;
    data->trend[i] = 1;
    data->learnt[i] = 1 + past->control;
  }
}

/* Contributions above the one of rank sqrt(K) count only as their fourth root, or a few events
 * would decide everything. But one that is a small share of the sum counts in full: toning it down
 * would starve its region, and so raise its weights further. */
static void soften(sarge_fit_data *data) {
  const int32_t count = data->recent;
  double *weight = data->softened = SARGE_TAKE(data, double, count);
  char *const mark = data->scratch;
  uint64_t *key = SARGE_TAKE(data, uint64_t, 2 * count);
  for (int32_t i = 0; i < count; i++) {
    key[i] = sarge_bits(data->contribution[i]);
  }
  sarge_sort(key, key + count, count);
  data->typical_top = sarge_from_bits(key[count - (int32_t)sqrt(data->passing)]);
  double sum = 0;
  for (int32_t i = 0; i < count; i++) {
    sum += fmin(data->contribution[i], data->typical_top);
  }
  const double top = fmax(data->typical_top, FULL_SHARE * sum / sqrt(data->passing));
  for (int32_t i = 0; i < count; i++) {
    const double ratio = data->contribution[i] / top;
    weight[i] = ratio > 1 ? sqrt(sqrt(ratio)) : ratio;
  }
  data->scratch = mark;
}

/* Selection normalises its target at each energy, so what the contributions owe to the energy is
 * the caller's affair. It is taken as the mean in slices, joined by straight lines in the
 * logarithm. */
static void find_trend(sarge_fit_data *data) {
  char *const mark = data->scratch;
  const int32_t count = data->count;
  uint64_t *key = SARGE_TAKE(data, uint64_t, 2 * count);
  const double cap = data->typical_top;
  double level[TREND_KNOTS] = {0};
  double mean = 0x1p-200;
  for (int32_t i = 0; i < count; i++) {
    key[i] = (sarge_bits(sarge_past_of(data, i)->et) & ~UINT64_C(0xFFFF)) | (uint64_t)i;
  }
  sarge_sort(key, key + count, count);
  for (int32_t rank = 0; rank < count; rank++) {
    level[rank * TREND_KNOTS / count] += fmin(data->contribution[(uint16_t)key[rank]], cap);
  }
  for (int32_t k = 0; k < TREND_KNOTS; k++) {
    mean += level[k] / TREND_KNOTS;
  }
  for (int32_t k = 0; k < TREND_KNOTS; k++) {
    level[k] = scalar_log2(level[k] / mean + 1e-4);
  }
  for (int32_t rank = 0; rank < count; rank++) {
    const double at = fmin(fmax((rank + 0.5) * TREND_KNOTS / count - 0.5, 0), TREND_KNOTS - 1.001);
    const int32_t k = (int32_t)at;
    data->trend[(uint16_t)key[rank]] = scalar_exp2(level[k] + (at - k) * (level[k + 1] - level[k]));
  }
  data->scratch = mark;
}

bool sarge_gather_data(sarge_model *model, const sarge_fit_request *request, sarge_fit_data *data) {
  const sarge_sample *sample = request->sample;
  sarge_sampler *sampler = request->sampler;
  const size_t size = scratch_size(model, sample->capacity);
  if (sampler->scratch_size < size) {
    sarge_release_scratch(sampler);
    if ((sampler->scratch = malloc(size)) == NULL) {
      return false;
    }
    sampler->scratch_size = size;
  }
  sarge_weight volumes[SARGE_MAX_PARTICLES + 1];
  sarge_weight_volumes(volumes);
  *data = (sarge_fit_data){.model = model,
                           .request = request,
                           .typical_s = 1,
                           .kernel = request->sampler->kernel,
                           .scratch = sampler->scratch + -(uintptr_t)sampler->scratch % 64,
                           .scratch_end = sampler->scratch + sampler->scratch_size,
                           .volume = volumes[model->n].mantissa *
                                     scalar_exp2(volumes[model->n].exponent)};
  data->age = SARGE_TAKE(data, int32_t, sample->size);
  double least = DBL_MAX;
  double most = 0;
  for (int32_t age = 0; age < sample->size; age++) {
    const double et = sarge_past(sample, age)->et;
    if (sarge_model_reaches(model, et) && !sarge_past(sample, age)->whole.is_blurred) {
      data->age[data->count++] = age;
      data->recent += age < request->recent;
      least = et < least ? et : least;
      most = et > most ? et : most;
    }
  }
  data->energy_varies = most * 0.99 > least;
  data->groups = (data->count + SARGE_GROUP - 1) / SARGE_GROUP;
  data->group = SARGE_TAKE(data, sarge_event_group, data->groups);
  data->weight = SARGE_TAKE(data, double, data->count);
  data->contribution = SARGE_TAKE(data, double, data->count);
  data->trend = SARGE_TAKE(data, double, data->count);
  data->learnt = SARGE_TAKE(data, double, data->count);
  data->flat = SARGE_TAKE(data, double, data->groups *SARGE_GROUP);
  sarge_turn_data(data);
  weigh_events(data);
  if (data->passing > 0) {
    soften(data);
  }
  if (data->energy_varies) {
    find_trend(data);
  }
  data->kernel->floor(model->n, data->group, data->groups, model->hadrons, data->flat);
  for (int32_t i = 0; i < data->count; i++) {
    data->flat[i] /= data->volume;
  }
  return true;
}

double *sarge_tree_densities(sarge_fit_data *data, const sarge_trees *trees, int32_t count) {
  const double cylinder = data->model->blend.cylinder;
  if (trees == NULL && cylinder == 0) {
    return data->flat;
  }
  double *density = SARGE_TAKE(data, double, count + SARGE_GROUP);
  if (cylinder > 0) {
    data->kernel->cylinder(data->model->n, data->group, (count + SARGE_GROUP - 1) / SARGE_GROUP,
                           cylinder, density);
    return density;
  }
  for (int32_t first = 0; first < count; first += SARGE_GROUP) {
    data->kernel->trees(&data->group[first / SARGE_GROUP], trees, &data->request->sampler->paths,
                        density + first, NULL);
  }
  return density;
}

/* Events of one group with the same energy and sum of masses share a call. */
double *sarge_antenna_densities(sarge_fit_data *data, int32_t count, bool inside_only) {
  const sarge_fit_request *request = data->request;
  double *density = SARGE_TAKE(data, double, count);
  double values[SARGE_GROUP];
  double known[2] = {0, 0};
  for (int32_t event = 0; event < count; event++) {
    double masses[SARGE_MAX_SELECTED];
    const sarge_job job = sarge_job_like(data->model->n, sarge_past_of(data, event), masses);
    if (event % SARGE_GROUP == 0 || known[0] != job.et[0] || known[1] != job.mass_sum) {
      sarge_target target;
      sarge_choose_learnt_target(request->sampler, request->settings, &job,
                                 data->model->blend.antenna_cut * data->model->unit, &target);
      if (inside_only) {
        target.outside = target.flat = 0;
      }
      data->kernel->antenna(&data->group[event / SARGE_GROUP], &target, &request->sampler->paths,
                            values);
      known[0] = job.et[0];
      known[1] = job.mass_sum;
    }
    density[event] = fmin(values[event % SARGE_GROUP] / data->volume, 0x1p300);
  }
  return density;
}

double *sarge_target_densities(sarge_fit_data *data, const sarge_trees *trees,
                               const sarge_shape *shape) {
  const sarge_blend *blend = &data->model->blend;
  const int32_t count = data->count;
  double *target = SARGE_TAKE(data, double, count + SARGE_GROUP);
  char *const mark = data->scratch;
  const double *q = blend->tree_groups ? sarge_tree_densities(data, trees, count) : data->flat;
  const double *a =
      blend->antenna_groups ? sarge_antenna_densities(data, count, false) : data->flat;
  data->kernel->shape(data->model->n, data->group, data->groups, shape, target);
  for (int32_t i = 0; i < count; i++) {
    target[i] *= blend->tree_weight * q[i] + blend->antenna_weight * a[i];
    target[i] += blend->floor * data->flat[i];
  }
  data->scratch = mark;
  return target;
}
