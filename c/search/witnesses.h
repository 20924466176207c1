/* The rows of calls and probes that stood far above the target. A witness stays until the target
 * covers its place, or a peak has been planted there, or asking again no longer finds it. */
#ifndef SARGE_WITNESSES_H
#define SARGE_WITNESSES_H

#include "search/source.h"
#include "search/suspects.h"

/* The peak in the set's mass that has its centre at one event, and the other one width away. */
sarge_set_peak sarge_peak_between(const sarge_past_event *centre, const sarge_past_event *flank,
                                  uint32_t set);

/* Whether a pole on a line is a peak of the model, or one that waits for a fit. */
bool sarge_is_accounted_for(const sarge_suspects *table, const sarge_model *model,
                            const sarge_past_event *centre, const sarge_past_event *flank);

/* If another line has had the same pole, the two share a row, and the set in which they agree is
 * confirmed or asked first. */
void sarge_insert_witness(sarge_suspects *table, const sarge_model *model,
                          const sarge_witness *witness);

/* Confirms the peak. No other set need be asked about the witnesses that lie on it. */
void sarge_confirm_owner(sarge_suspects *table, const sarge_model *model, sarge_set_peak peak);

/* The row of the witness whose event has this fingerprint, or NULL. */
sarge_suspect *sarge_find_witness(sarge_suspects *table, uint64_t fingerprint);

/* For a call whose |W|, times the share of the calls that were no probes, is above
 * table->least_call. */
void sarge_insert_large_call(sarge_suspects *table, int64_t number, const sarge_past_event *event,
                             double drawn_share);

/* The factor by which the target has lowered that call since; 0 if it has no row. */
double sarge_share_left_of_call(const sarge_suspects *table, int64_t number);

/* The result of this many calls, with this mean size, is cleared. Its calls that still stand out
 * become witnesses. */
void sarge_outlive_result(sarge_suspects *table, const sarge_model *model, double mean,
                          int64_t calls);

/* After a fit, which has changed the mean size to the source's: measures each against the new
 * target, and drops those that it explains. */
void sarge_review_witnesses(sarge_suspects *table, const sarge_probe_source *source,
                            double old_mean);

/* Whether so many calls would hardly meet a place that holds this share, and has this excess. */
bool sarge_is_out_of_reach(double holds, double excess, double calls);

/* The worst one that holds more than this relative error, and that so many calls would hardly meet;
 * or NULL. */
const sarge_witness *sarge_worst_witness(const sarge_suspects *table, double error, double calls);

#endif
