/* A massive beam that scatters and keeps its mass, such as a nucleus or a muon that emits a photon.
 * It keeps a share z of the beam's light-cone momentum. The t of a massless beam is then
 * (pT^2 + m^2 (1 - z)) / z, and cannot follow a pole at a pT^2 far below m^2 (1 - z). Nor can a
 * plain table follow one at the end of its grid. */
#include "fit/stages.h"

#include "arithmetic/elementary.h"

#include <math.h>

#define FAR_BELOW 0.03
#define END_OF_GRID 0x1p-32
/* Its table reaches this far below m^2, where rounding begins to show. */
#define RESOLVED_OCTAVES 42
/* The shares of the integral that must lie there: for a particle to be adopted, and to be kept. */
#define TO_ADOPT 0.15
#define TO_KEEP 0.02

/* `sign` is that of the beam's pz. */
static double hidden_share(const sarge_fit_data *data, int32_t particle, double sign) {
  double hidden = 0;
  double total = 0x1p-100;
  for (int32_t i = 0; i < data->recent; i++) {
    const double m = data->group[i / SARGE_GROUP].particle[particle].mass[i % SARGE_GROUP];
    double own[4];
    double all[4];
    sarge_set_momentum(data, i, 1U << particle, own);
    sarge_set_momentum(data, i, sarge_all_of(data->model->n), all);
    const double z = (own[3] + sign * own[2]) / all[3];
    const double pt2 = own[0] * own[0] + own[1] * own[1];
    hidden +=
        z > 0.5 && pt2 < fmax(FAR_BELOW * m * m * (1 - z), END_OF_GRID) ? data->softened[i] : 0;
    total += data->softened[i];
  }
  return hidden / total;
}

bool sarge_find_scattered_beams(sarge_fit_data *data) {
  sarge_model *model = data->model;
  bool changed = false;
  for (int32_t beam = 0; beam < 2; beam++) {
    const uint32_t old = model->scattered[beam];
    const double sign = beam == 0 ? 1 : -1;
    if (old != 0 && hidden_share(data, sarge_first_of(old), sign) > TO_KEEP) {
      continue;
    }
    model->scattered[beam] = 0;
    const double depth = model->depth[beam];
    double most = TO_ADOPT;
    for (int32_t i = 0; i < model->n; i++) {
      const double share = hidden_share(data, i, sign);
      model->scattered[beam] = share > most ? 1U << i : model->scattered[beam];
      most = share > most ? share : most;
    }
    if (model->scattered[beam] != 0) {
      const double m = fmax(model->mass[sarge_first_of(model->scattered[beam])], 0x1p-100);
      model->depth[beam] =
          fmin(RESOLVED_OCTAVES - SARGE_GRID_OCTAVES - 2 * scalar_log2(m), SARGE_GRID_OCTAVES);
    }
    changed = changed || model->scattered[beam] != old || model->depth[beam] != depth;
  }
  return changed;
}
