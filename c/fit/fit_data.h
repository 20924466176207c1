/* The sample as the stages of a fit see it. Nothing in a fit can bias an event, so all of it is
 * free to be heuristic. It must only give the same bits everywhere, and never trap. */
#ifndef SARGE_FIT_DATA_H
#define SARGE_FIT_DATA_H

#include "fit/fit.h"

/* Events are numbered from the newest, and the last is repeated to fill its group. */
typedef struct {
  sarge_model *model; /* the proposal */
  const sarge_fit_request *request;
  const sarge_kernel *kernel;
  char *scratch; /* memory for this fit; a step hands back what it took by restoring this */
  const char *scratch_end;
  int32_t count, recent, groups;
  int32_t passing;    /* events with a contribution */
  bool spares;        /* there are enough fresh events to hold the unseen ones back */
  bool energy_varies; /* from call to call, by the caller's choice */
  double volume;      /* of massless phase space at ET = 1 */
  double scale;       /* the mean |contribution| of the recent events */
  double typical_s;   /* of a collision, in the model's unit */
  double typical_top; /* the contribution of rank sqrt(passing) */
  double variance;    /* of the fresh events, relative */
  double net_share;   /* their mean contribution over `scale`: below 1 if signs cancel */

  int32_t *age;
  sarge_event_group *group;
  double *weight;       /* in the model's unit */
  double *contribution; /* its size, over `scale` */
  double
      *learnt; /* k of kernel_input/scouts.h: 1 without scouts, and about 0 where only those go */
  double *softened; /* the same for the recent events, with the largest toned down */
  double *trend;    /* the mean of that at the event's energy */
  double *flat;     /* the density of flat events */

  int32_t features;
  sarge_feature *feature;
  float *column; /* each feature's rough logarithms */
  bool *inside;  /* the learnt cuts */
} sarge_fit_data;

/* No drawn event has yet been where probes have confirmed something. So terms and a network would
 * take away the share that the trees give to that place, and wait for the next fit, which comes
 * soon. */
static inline bool sarge_takes_confirmed(const sarge_fit_data *data) {
  return sarge_count_confirmed(data->request->confirmed) > 0;
}

void *sarge_take(sarge_fit_data *data, size_t count, size_t size);
#define SARGE_TAKE(data, type, count) ((type *)sarge_take(data, (size_t)(count), sizeof(type)))

/* False if memory is short. */
bool sarge_gather_data(sarge_model *model, const sarge_fit_request *request, sarge_fit_data *data);

/* Fills the groups again, after the model's axis has changed. */
void sarge_turn_data(sarge_fit_data *data);

#define SARGE_MOST_FEATURES(n) ((3 << ((n) < 9 ? (n) : 9)) + 3 * (n) * (n) + 32)

static inline const float *sarge_column(const sarge_fit_data *data, int32_t feature) {
  return data->column + (ptrdiff_t)feature * data->groups * SARGE_GROUP;
}

/* px, py, pz and E of a set, with the model's axis as z. */
void sarge_set_momentum(const sarge_fit_data *data, int32_t event, uint32_t set, double p[4]);

const sarge_past_event *sarge_past_of(const sarge_fit_data *data, int32_t event);

/* The two densities of the mixture, for the first `count` events. The first is that of the trees,
 * or of what stands in for them. */
double *sarge_tree_densities(sarge_fit_data *data, const sarge_trees *trees, int32_t count);
double *sarge_antenna_densities(sarge_fit_data *data, int32_t count, bool inside_only);

/* T for all events, with this shape in place of the model's. */
double *sarge_target_densities(sarge_fit_data *data, const sarge_trees *trees,
                               const sarge_shape *shape);

/* Sorts by the highest 48 bits. The lowest 16 have room for an event's number. */
void sarge_sort(uint64_t *key, uint64_t *spare, int32_t count);

#endif
