/* The stages of a fit, each in a file of its own. fit.c calls them in this order. */
#ifndef SARGE_STAGES_H
#define SARGE_STAGES_H

#include "fit/judge.h"

/* `residual` is ln(integrand / target) for events with a contribution. Plants the peaks that show
 * in it, and takes them out of it. */
void sarge_find_peaks(sarge_fit_data *data, double *residual);

/* Returns whether the model's axis has changed. */
bool sarge_find_axis(sarge_fit_data *data);

/* Returns whether another particle is now taken for a scattered beam. */
bool sarge_find_scattered_beams(sarge_fit_data *data);

/* Sets the model's edges, and `typical_s`. */
void sarge_fit_edges(sarge_fit_data *data);

/* Fills the columns in which cuts and terms are sought. */
void sarge_measure_features(sarge_fit_data *data);

/* Sets the cuts of the model's shape, and `inside`. */
void sarge_find_cuts(sarge_fit_data *data);

/* False if memory is short. */
bool sarge_fit_trees(sarge_fit_data *data, int32_t rounds);

/* Sets the shape's terms so that Phi times `base` follows the integrand. If the energy varies, the
 * first term is one of the total mass. */
void sarge_fit_shape(sarge_fit_data *data, const double *base, int32_t most_terms,
                     sarge_shape *shape);

/* Whether the cylinder can stand in for the model's trees. */
bool sarge_suits_cylinder(const sarge_model *model);

/* Chooses the sources of the mixture, their shape, and the effort. `trees` is NULL for a model
 * without them, or to keep the cylinder. */
sarge_plan sarge_choose_mixture(sarge_fit_data *data, const sarge_trees *trees);

/* Trains a network if there are events and time for that, and adds it to the model and the plan if
 * it pays on the unseen events. */
void sarge_try_network(sarge_fit_data *data, const sarge_trees *trees, sarge_plan *plan);

#endif
