/* Scouts: a share a of the calls comes from a wide density q, which no fit narrows. So the tails of
 * a histogram, and a second region within the cuts, keep getting events. With T the learnt target
 * times the network's factor, and m = (1 - a) T + a q,
 *
 *   a scout has the weight 1 / m, and a learnt event has its own weight times T / m.
 *
 * That is unbiased whatever the integral of T. If T follows the integrand, W is proportional to
 *
 *   k = (1 - a WT q) / (1 - a),
 *
 * which is near 1 / (1 - a) where T rules, and near 0 where only scouts go. The mean of k is 1
 * exactly, so the *control* k - 1 takes that scatter out of a result (Owen and Zhou, J. Amer.
 * Statist. Assoc. 95 (2000) 135). */
#ifndef SARGE_KERNEL_INPUT_SCOUTS_H
#define SARGE_KERNEL_INPUT_SCOUTS_H

/* No number that a program adds up has a second moment above that of q, over this share. */
#define SARGE_SCOUT_SHARE 0.125

/* Of the scouts. With the share above, no second moment is more than 27 times RAMBO's. */
#define SARGE_FLAT_SCOUTS 0.3

/* Where k is below this, the scouts have most of the density. */
#define SARGE_SCOUTS_RULE 0.5

#endif
