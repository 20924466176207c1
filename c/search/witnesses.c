#include "search/witnesses.h"

#include "arithmetic/elementary.h"
#include "model/moves.h"
#include "search/probe.h"

#include <math.h>

/* A place is measured once this many calls should have landed there. The guess at that is rough. */
#define ENOUGH_HITS 30
/* Two poles that are narrower than this do not agree in a mass by chance. */
#define NO_CHANCE_WIDTH 1e-5

static bool stands_out(const sarge_witness *witness) {
  return scalar_log2(witness->excess) > SARGE_EXCESS_OCTAVES;
}

static bool lies_on_peak(const sarge_witness *witness, const sarge_lead *lead) {
  return witness->suspect != 0 && lead->peak.mass > 0 &&
         sarge_same_resonance(sarge_peak_between(&witness->event, &witness->flank, lead->set).peak,
                              lead->peak);
}

/* A peak belongs to the set whose mass is the same on two lines. Returns that, or 0. */
static uint32_t common_set(const sarge_model *model, const sarge_witness *a,
                           const sarge_witness *b) {
  for (uint32_t set = 3;
       set < sarge_all_of(model->n) + model->hadrons && a->suspect != 0 && a->base != b->base;
       set++) {
    if (!sarge_is_single(set)) {
      const sarge_lead lead = sarge_peak_between(&a->event, &a->flank, set);
      if (lead.peak.width < SARGE_NARROW_PEAK * lead.peak.mass && lies_on_peak(b, &lead)) {
        return set;
      }
    }
  }
  return 0;
}

sarge_agreement sarge_add_witness(sarge_witnesses *witnesses, const sarge_model *model,
                                  const sarge_witness *witness) {
  sarge_witness *least = NULL;
  for (sarge_witness *w = witnesses->entry; w < witnesses->entry + witnesses->count; w++) {
    const uint32_t set = common_set(model, witness, w);
    if (set != 0) {
      const sarge_lead lead = sarge_peak_between(&witness->event, &witness->flank, set);
      const bool is_sure = (stands_out(w) || stands_out(witness)) &&
                           (w->unasked == 0 || lead.peak.width < NO_CHANCE_WIDTH * lead.peak.mass);
      const int32_t unasked = w->suspect != set && w->unasked > 0 ? 1 << model->n : w->unasked;
      *w = witness->holds > w->holds ? *witness : *w;
      w->unasked = unasked;
      w->suspect = set;
      return (sarge_agreement){lead, is_sure};
    }
    least = w->unasked == 0 && (least == NULL || w->holds < least->holds) ? w : least;
  }
  /* Of those that no set explains, the largest stand for the others. */
  if (witnesses->count < SARGE_MAX_WITNESSES) {
    witnesses->entry[witnesses->count++] = *witness;
  } else if (least == NULL) {
    witnesses->lost = fmax(witnesses->lost, witness->holds);
  } else if (witness->unasked > 0 || witness->holds > least->holds) {
    *least = *witness;
  }
  return (sarge_agreement){.is_sure = false};
}

void sarge_assign_witnesses(sarge_witnesses *witnesses, const sarge_lead *lead) {
  for (sarge_witness *w = witnesses->entry; w < witnesses->entry + witnesses->count; w++) {
    w->unasked = lies_on_peak(w, lead) ? 0 : w->unasked;
  }
}

void sarge_rescale_witnesses(sarge_witnesses *witnesses, double old_mean, double mean) {
  const double octaves = old_mean > 0 && mean > 0 ? scalar_log2(old_mean) - scalar_log2(mean) : 0;
  const double factor = scalar_exp2(fmin(fmax(octaves, -200), 200));
  for (sarge_witness *w = witnesses->entry; w < witnesses->entry + witnesses->count; w++) {
    w->excess = fmin(fmax(w->excess * factor, 1), 0x1p200);
    w->holds = fmin(w->holds * factor, 1);
  }
}

void sarge_review_witnesses(sarge_witnesses *witnesses, const sarge_model *model,
                            const sarge_trees *trees, sarge_sampler *sampler,
                            const sarge_settings *settings) {
  for (int32_t i = 0; i < witnesses->count; i++) {
    sarge_witness *w = &witnesses->entry[i];
    if (sarge_model_reaches(model, w->event.et)) {
      const sarge_weight today = sarge_typical_weight(model, trees, sampler, settings, &w->event);
      w->excess = fmin(fmax(w->excess * sarge_weight_ratio(today, w->event.weight), 1), 0x1p200);
      w->event.weight = today;
    }
    if (w->suspect != 0 ? sarge_is_accounted_for(NULL, model, &w->event, &w->flank)
                        : !stands_out(w)) {
      *w = witnesses->entry[--witnesses->count];
      i--;
    }
  }
}

const sarge_witness *sarge_worst_witness(const sarge_witnesses *witnesses, double error,
                                         double calls) {
  const sarge_witness *worst = NULL;
  for (const sarge_witness *w = witnesses->entry; w < witnesses->entry + witnesses->count; w++) {
    if (stands_out(w) && w->holds > (worst != NULL ? worst->holds : error) &&
        calls * w->holds < ENOUGH_HITS * w->excess) {
      worst = w;
    }
  }
  return worst;
}
