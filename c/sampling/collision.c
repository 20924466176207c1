#include "sampling/collision.h"

#include "arithmetic/random.h"
#include "kernel/proposals/fractions.h"
#include "kernel/proposals/light_cone.h"

#include <float.h>
#include <math.h>

/* The named peaks within reach share this part of the events. */
#define PEAK_SHARE 0.3

/* A stand-in for a Breit-Wigner in tau, with the density 1 / (|tau - centre| + width)^2. */
typedef struct {
  double centre, width;
  double low, high; /* its integrals up to the ends of the range */
} peak;

static double peak_integral(const peak *p, double tau) {
  return (tau - p->centre) / (fabs(tau - p->centre) + p->width);
}

static int32_t peaks_in_reach(const sarge_named_peaks *named, const sarge_job *job,
                              double threshold, peak *peaks) {
  int32_t count = 0;
  for (int32_t i = 0; i < named->count; i++) {
    const sarge_resonance r = named->peak[i];
    if (r.mass > job->mass_sum && r.mass < job->et[0] && r.mass > 0x1p-30 * job->et[0]) {
      peak *p = &peaks[count++];
      p->centre = (r.mass / job->et[0]) * (r.mass / job->et[0]);
      p->width = p->centre * (r.width / r.mass);
      p->low = peak_integral(p, threshold);
      p->high = peak_integral(p, 1);
    }
  }
  return count;
}

/* The least tau at which the job's particles are likely to pass the cut. */
static double tau_of_cut(const sarge_cut *cut, const sarge_job *job) {
  const int32_t n = job->n;
  if (cut->kind == SARGE_JET_CUT) {
    return n * n * sarge_jets_at(cut, job->et[0]).pt2;
  }
  return cut->kind == SARGE_ABSOLUTE_CUT ? 0.5 * n * n * sarge_cut_fraction(cut, job->et[0]) : 0;
}

sarge_collision sarge_draw_collision(const sarge_settings *settings, const sarge_job *job) {
  /* The strands below this one belong to the event at rest. */
  vrandom random = random_start(job->key, job->first + (vbits){0}, SARGE_GROUP + (vbits){0});
  vreal u[3];
  random_fill(&random, 3, u);
  const double ratio = job->mass_sum / job->et[0];
  const vreal threshold = v_splat(ratio * ratio);
  const vreal knee = threshold + fmax(fmin(tau_of_cut(&settings->cut, job), 1), LEAST_KNEE);
  peak peaks[SARGE_MAX_PEAKS];
  const int32_t count = peaks_in_reach(&settings->named, job, threshold[0], peaks);
  const double share = count > 0 ? PEAK_SHARE : 0;

  double tau = tau_draw(threshold, knee, u[0])[0];
  if (u[1][0] < share) {
    const peak *p = &peaks[(int32_t)random_choice(u[1] / share, count)[0]];
    const double integral = p->low + u[0][0] * (p->high - p->low);
    tau = p->centre + p->width * integral / (1 - fabs(integral));
    tau = fmin(fmax(tau, threshold[0] + 0x1p-80), 1);
  }
  double density = (1 - share) * tau_density(threshold, knee, v_splat(tau))[0];
  for (const peak *p = peaks; p < peaks + count; p++) {
    const double distance = fabs(tau - p->centre) + p->width;
    density += share / count * p->width / (distance * distance * fmax(p->high - p->low, 0x1p-60));
  }
  const vfractions x = fractions_at(v_splat(tau), u[2]);
  return (sarge_collision){x.x1[0], x.x2[0],
                           fmax(job->et[0] * sqrt(x.x1[0] * x.x2[0]), job->mass_sum),
                           rapidity_span(v_splat(tau))[0] / density};
}

static double octaves_of(vwide x) { return x.exponent[0] + scalar_log2(x.mantissa[0]); }

void sarge_finish_collision(const sarge_collision *collision, const sarge_job *job) {
  const double et = collision->et;
  const vreal boost = v_splat(sqrt(collision->x1 / collision->x2));
  double *p = job->p;
  for (int32_t i = 0; i < job->n && et >= DBL_MIN; i++, p += 4) {
    const vmomentum rest = {v_splat(p[0] / et), v_splat(p[1] / et), v_splat(p[2] / et),
                            v_splat(p[3] / et)};
    const vmomentum lab =
        light_to_momentum(light_boost(light_from(rest, v_splat(job->masses[i] / et)), boost));
    p[2] = et * lab.pz[0];
    p[3] = et * lab.e[0];
  }
  job->fractions[0][0] = collision->x1;
  job->fractions[0][1] = collision->x2;
  const vwide weight = {v_splat(job->weights->mantissa), v_splat(job->weights->exponent)};
  const vwide whole = wide_times(weight, v_splat(collision->weight));
  /* With many particles, a soft collision's weight can underflow. Beside the volume it is nothing.
   */
  const vwide volume =
      wide_times_power((vwide){v_splat(job->volume.mantissa), v_splat(job->volume.exponent)},
                       v_splat(fmax(job->et[0], DBL_MIN)), 2 * job->n - 4);
  const bool is_nothing =
      whole.mantissa[0] == 0 || (octaves_of(whole) < -1020 && octaves_of(volume) > -960);
  *job->weights =
      is_nothing ? (sarge_weight){0, 0} : (sarge_weight){whole.mantissa[0], whole.exponent[0]};
}
