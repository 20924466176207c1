/* The momentum fractions of a hadron collision, while nothing is known of them. Above its
 * threshold, tau = x1 x2 is uniform up to a knee and then uniform in its logarithm. The share ln x1
 * / ln tau is uniform, as the rapidity then is, and dx1 dx2 = -ln(tau) dtau dshare. */
#ifndef SARGE_FRACTIONS_H
#define SARGE_FRACTIONS_H

#include "arithmetic/elementary.h"

/* The least knee: 13 GeV at a collider of 13 TeV. */
#define LEAST_KNEE 1e-6
#define BELOW_ONE (1 - 0x1p-53)

typedef struct {
  vreal x1, x2;
} vfractions;

/* -ln tau, which stays positive. */
INLINE vreal rapidity_span(vreal tau) { return v_at_least(-LN2 * v_log2(tau), 0x1p-60); }

/* ln x1 / ln(x1 x2) */
INLINE vreal rapidity_share(vreal plus, vreal minus, vreal collider) {
  const vreal first = rapidity_span(plus / collider);
  return first / (first + rapidity_span(minus / collider));
}

INLINE vfractions fractions_at(vreal tau, vreal share) {
  const vreal x1 = v_at_most(v_exp2(share * v_log2(tau)), BELOW_ONE);
  return (vfractions){x1, v_at_most(tau / x1, BELOW_ONE)};
}

INLINE vreal tau_octaves(vreal threshold, vreal knee) {
  return v_at_least(v_log2(1 + (1 - threshold) / knee), 0x1p-60);
}

INLINE vreal tau_draw(vreal threshold, vreal knee, vreal u) {
  const vreal above = knee * (v_exp2(u * tau_octaves(threshold, knee)) - 1);
  return v_at_most(threshold + v_at_least(above, 0x1p-80), 1);
}

INLINE vreal tau_density(vreal threshold, vreal knee, vreal tau) {
  return 1 / (LN2 * tau_octaves(threshold, knee) * (v_at_least(tau - threshold, 0) + knee));
}

#endif
