/* Asks again at the place of a witness, once the integrand may be another. Only an answer takes its
 * row away. */
#include "search/inquiry.h"

#include "arithmetic/elementary.h"
#include "search/witnesses.h"

#include <math.h>

/* Under noise it may take this many steps to show. */
#define RECALLING_STEPS 3
/* It is gone if it has fallen by this factor. */
#define GONE 10

sarge_inquiry sarge_ask_for_witness(const sarge_witness *witness) {
  return (sarge_inquiry){.kind = SARGE_RECALL,
                         .has_event = true,
                         .of.recall = {scalar_log2(witness->excess)},
                         .event = witness->event};
}

bool sarge_conclude_recall(sarge_inquiry *inquiry, sarge_suspects *table) {
  sarge_suspect *row = sarge_find_witness(table, sarge_fingerprint_of(&inquiry->event));
  for (const sarge_probe *p = inquiry->probe;
       p < inquiry->probe + SARGE_PROBES_PER_STEP && row != NULL; p++) {
    const double ratio = scalar_exp2(fmax(fmin(p->excess - inquiry->of.recall.excess, 0), -100));
    if (p->state == SARGE_ANSWERED && p->excess > SARGE_EXCESS_OCTAVES && ratio * GONE > 1) {
      row->of.witness.excess = scalar_exp2(fmin(p->excess, 200));
      row->of.witness.holds *= ratio;
      row->of.witness.event.weight = sarge_weight_at_probe(p);
      return false;
    }
  }
  if (row != NULL && ++inquiry->steps < RECALLING_STEPS) {
    return sarge_next_step(inquiry, true);
  }
  if (row != NULL) {
    sarge_remove_suspect(table, row);
  }
  return false;
}
