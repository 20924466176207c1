/* Changes to a model that owe nothing to a sample. */
#ifndef SARGE_RESHAPING_H
#define SARGE_RESHAPING_H

#include "model/conditions.h"
#include "model/model.h"

/* Gives the rules and the histograms their starting values, for the model's masses. With
 * `scaleless` the energy varies widely. Peaks are planted again. */
void sarge_start_trees(sarge_model *model, bool scaleless);

/* Takes the unit and the masses from an event, and keeps only the peaks and the axis. `range` has
 * the conditions that the tables must serve. */
void sarge_start_anew(sarge_model *model, const sarge_past_event *event, const sarge_range *range);

/* Gives the model the starting blend of trees and flat events, and this form. */
void sarge_drop_shape(sarge_model *model, int32_t form);

/* For an untaught model without peaks, after its first event: sends events to these resonances in
 * every set. False, and no change, if none of them is within reach. */
bool sarge_open_model(sarge_model *model, const sarge_past_event *event,
                      const sarge_resonance *likely, int32_t count);

/* Adds a peak with half of its histograms. `found` gives its set, centre and width, and whether it
 * is confirmed. Returns NULL if there is no room. */
sarge_peak *sarge_plant_peak(sarge_model *model, sarge_peak found);

/* Sends events beyond the learnt cuts until the next fit, since those may have moved. */
void sarge_loosen_cuts(sarge_model *model);

/* Gives the model another unit. Peaks keep their masses, or go if that takes them out of reach. All
 * else keeps its size in the unit. */
void sarge_change_unit(sarge_model *model, double unit);

/* For other conditions: the target is scaled with ET, but for its peaks, and its cuts are loosened.
 */
void sarge_rescale_model(sarge_model *model, const sarge_conditions *from,
                         const sarge_conditions *to);

/* For another integrand. Peaks are likely to have stayed, and were hard to find, so their target
 * goes on, half flat. */
void sarge_forget_all_but_peaks(sarge_model *model);

/* In every set. */
bool sarge_has_room_for_peaks(const sarge_model *model);

/* Whether events have passed more than halfway through the margin of a cut that both shapes have.
 * Its true edge may then lie anywhere beyond. */
bool sarge_cut_has_given_way(const sarge_shape *before, const sarge_shape *shape);

#endif
