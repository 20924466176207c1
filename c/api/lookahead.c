#include "api/production.h"

#include "arithmetic/elementary.h"
#include "base/kinematics.h"

static bool repeats_last_call(const sarge_generator *generator, sarge_pattern_key key,
                              const sarge_job *job) {
  const sarge_lookahead *ahead = &generator->lookahead;
  const bool same = sarge_same_key(ahead->key, key) && ahead->next == generator->stream.next &&
                    ahead->revision == generator->patterns.revision &&
                    memcmp(ahead->stream, generator->stream.key, sizeof ahead->stream) == 0 &&
                    ahead->settings == generator->settings.revision;
  uint64_t differing = 0;
  for (int32_t i = 0; i < job->n; i++) {
    differing |= sarge_bits(ahead->masses[i]) ^ sarge_bits(job->masses[i]);
  }
  return same && differing == 0;
}

static void remember_call(sarge_generator *generator, sarge_pattern_key key, const sarge_job *job) {
  sarge_lookahead *ahead = &generator->lookahead;
  ahead->key = key;
  ahead->revision = generator->patterns.revision;
  memcpy(ahead->stream, generator->stream.key, sizeof ahead->stream);
  ahead->settings = generator->settings.revision;
  for (int32_t i = 0; i < job->n; i++) {
    ahead->masses[i] = job->masses[i];
  }
  ahead->repeats = ahead->count = ahead->used = 0;
  ahead->scale = -1;
}

static sarge_status look_ahead(sarge_generator *generator, sarge_pattern *pattern,
                               const sarge_job *job) {
  static const double one = 1;
  sarge_lookahead *ahead = &generator->lookahead;
  sarge_job group = *job;
  group.count = ahead->repeats / 2;
  group.key = generator->stream.key;
  group.first = generator->stream.next;
  group.et = ahead->scale_free ? &one : job->et;
  group.p = ahead->p;
  group.weights = ahead->weights;
  group.controls = memset(ahead->controls, 0, sizeof ahead->controls);
  group.fractions = job->fractions ? ahead->fractions : NULL;
  SARGE_TRY(sarge_produce_events(generator, sarge_key_method(ahead->key), pattern, &group));
  ahead->count = group.count;
  ahead->used = 0;
  return SARGE_OK;
}

/* Scales the event as the kernel would have. */
static void hand_out(sarge_lookahead *ahead, const sarge_job *job) {
  const int32_t event = ahead->used++;
  const double scale = ahead->scale_free ? job->et[0] : 1;
  const double *p = ahead->p + (ptrdiff_t)4 * job->n * event;
  double *const to = job->p;
  for (int32_t k = 0, end = 4 * job->n; k < end; k += 2 * WIDTH) {
    const vreal scaled[2] = {scale * v_load(p + k, WIDTH), scale * v_load(p + k + WIDTH, WIDTH)};
    memcpy(to + k, &scaled[0], sizeof(vreal));
    memcpy(to + k + WIDTH, &scaled[1], sizeof(vreal));
  }
  const sarge_weight own = ahead->weights[event];
  *job->weights = own;
  if (job->controls != NULL) {
    *job->controls = ahead->controls[event];
  }
  if (ahead->scale_free) {
    if (ahead->scale != scale) {
      const vwide power = wide_times_power(wide_from(v_splat(1)), v_splat(scale), 2 * job->n - 4);
      ahead->scale = scale;
      ahead->scaling = (sarge_weight){power.mantissa[0], power.exponent[0]};
    }
    *job->weights = (sarge_weight){own.mantissa * ahead->scaling.mantissa,
                                   own.exponent + ahead->scaling.exponent};
  }
  if (job->fractions != NULL) {
    memcpy(job->fractions, ahead->fractions[event], sizeof *ahead->fractions);
  }
}

sarge_status sarge_next_event(sarge_generator *generator, sarge_pattern_key key,
                              sarge_pattern *pattern, sarge_job *job) {
  sarge_lookahead *ahead = &generator->lookahead;
  const int32_t method = sarge_key_method(key);
  if (job->n > SARGE_MAX_SELECTED) {
    return sarge_draw_events(generator, method, pattern, job);
  }
  if (!repeats_last_call(generator, key, job)) {
    remember_call(generator, key, job);
    const sarge_drawer drawer = sarge_drawer_for(generator, method, pattern);
    ahead->scale_free = sarge_is_scale_free(&drawer, job);
  } else if (generator->stream.host.uniform != NULL ||
             sarge_at_threshold(job->n, job->et[0], job->mass_sum) ||
             (ahead->et != job->et[0] && !ahead->scale_free)) {
    ahead->repeats = ahead->count = ahead->used = 0;
  } else {
    ahead->repeats += ahead->repeats < 2 * SARGE_GROUP;
  }
  ahead->et = job->et[0];
  ahead->next = generator->stream.next + (generator->stream.host.uniform == NULL);
  /* At most half as many events are made in advance as have been asked for. */
  if (ahead->repeats < 4) {
    return sarge_draw_events(generator, method, pattern, job);
  }
  if (ahead->used == ahead->count) {
    SARGE_TRY(look_ahead(generator, pattern, job));
  }
  hand_out(ahead, job);
  generator->stream.next++;
  return SARGE_OK;
}
