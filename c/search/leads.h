/* What probes have found, and how a fit takes that up. No probe goes into a fit as an event. */
#ifndef SARGE_LEADS_H
#define SARGE_LEADS_H

#include "model/model.h"
#include "model/sample.h"

#define SARGE_MAX_LEADS 32

/* A peak in a set that the target lacks. With a mass of 0, the set is a pair, and the target lacks
 * the events in which its particles have changed places. */
typedef struct {
  uint32_t set;
  sarge_resonance peak;
} sarge_lead;

typedef struct {
  uint32_t alike[SARGE_MAX_SELECTED]; /* the others whose exchange with it leaves the integrand */
  int32_t count;                      /* of those that wait for a fit */
  sarge_lead lead[SARGE_MAX_LEADS];
} sarge_leads;

bool sarge_has_alike_particles(const sarge_leads *leads);

/* Records that the two particles of a pair are alike, or else forgets what either was like. */
void sarge_note_likeness(sarge_leads *leads, uint32_t pair, bool alike);

/* Particles that the peak of a lead tells apart are no longer taken to be alike. */
void sarge_doubt_likeness(sarge_leads *leads);

/* Puts particles that are alike in a random order. The same number gives the same order. */
void sarge_shuffle_alike(const sarge_leads *leads, int32_t n, uint64_t number,
                         sarge_past_event *event);

/* A peak with less of the integral may have tables, and yet lack the rules that lead to it. */
#define SARGE_FAINT_PEAK 0.05

/* Over its mass. Drawn events show no narrower peak by themselves. */
#define SARGE_NARROW_PEAK 1e-3

/* Whether the lead's peak is missing from the model, or is only a faint one there. */
bool sarge_lacks_peak(const sarge_model *model, const sarge_lead *lead);

/* Whether an exchange of the pair takes a strong peak to a set that lacks it. */
bool sarge_lacks_images(const sarge_model *model, uint32_t pair);

/* Whether a pole is a peak of the model, or one that waits for a fit. `leads` may be NULL. */
bool sarge_is_accounted_for(const sarge_leads *leads, const sarge_model *model,
                            const sarge_past_event *centre, const sarge_past_event *flank);

/* The peak in the set's mass that has its centre at one event, and the other one width away. */
sarge_lead sarge_peak_between(const sarge_past_event *centre, const sarge_past_event *flank,
                              uint32_t set);

/* An exchange plants the images of the peaks that separate its pair. */
void sarge_plant_leads(const sarge_leads *leads, sarge_model *model);

/* Moves an event to where a lead points, with `number` as a seed. False if it cannot go there. */
bool sarge_follow_lead(const sarge_lead *lead, const sarge_model *model, uint64_t number,
                       sarge_past_event *event);

/* In any set. */
bool sarge_has_found(const sarge_model *model, sarge_resonance named);

#endif
