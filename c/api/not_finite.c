/* Describes the first event whose feedback was NaN or infinite. The book-keeping counts it as zero.
 */
#include "api/generator.h"

/* Printing a signalling NaN would set off the host's traps. */
static const char *name_of_value(double x) { return sarge_bits(x) << 12 != 0 ? "NaN" : "infinite"; }

static void describe_not_finite(sarge_text *text, double contribution, int32_t n, const double *p) {
  SARGE_QUIET_FLOATS;
  sarge_write(text, "W is %s, and counts as zero, as any further such W will",
              name_of_value(contribution));
  for (int32_t i = 0; i < n; i++, p += 4) {
    sarge_write(text, "%s (%.17g, %.17g, %.17g, %.17g)", i == 0 ? "; the momenta were" : ",", p[0],
                p[1], p[2], p[3]);
  }
}

void sarge_note_not_finite(sarge_generator *generator, double contribution) {
  const sarge_last_momenta *momenta = &generator->last_momenta;
  if (generator->not_finite.length == 0 && generator->patterns.last.probe == 0) {
    describe_not_finite(&generator->not_finite, contribution, momenta->count, momenta->p);
  }
}

void sarge_note_not_finite_in_batch(sarge_generator *generator, const double *contributions) {
  const sarge_fed_batch *batch = generator->patterns.batch;
  sarge_ledger *ledger = &generator->patterns.ledger;
  for (ptrdiff_t i = 0; i < batch->count && generator->not_finite.length == 0; i++) {
    if (!sarge_is_finite(contributions[i])) {
      const double *p = batch->p + i * 4 * batch->n;
      const int64_t number = sarge_ledger_find(ledger, sarge_fingerprint(batch->n, p));
      if (number < 0 || !sarge_is_probe(sarge_entry_at(ledger, number)->origin)) {
        describe_not_finite(&generator->not_finite, contributions[i], batch->n, p);
      }
    }
  }
}
