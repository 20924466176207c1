/* What a network is shown of the sample. The inputs are logarithms of invariants, which are
 * strongly correlated. In training they are whitened, which makes it about ten times as fast. */
#ifndef SARGE_NETWORK_INPUTS_H
#define SARGE_NETWORK_INPUTS_H

#include "fit/fit_data.h"

typedef struct {
  int32_t inputs, padded; /* the second is a width that matrices can have */
  float *whitening;       /* a row for each whitened input */
  float *values;          /* for each lesson's worth of events: `padded` rows, as in sarge_lesson */
} sarge_white_inputs;

/* Lists the features and the peaks of the model's network, for this many events. */
void sarge_choose_inputs(const sarge_fit_data *data, int32_t events);

/* Sets their means and scales. `events` are whole lessons, at which T has the values in `target`.
 */
sarge_white_inputs sarge_whiten_inputs(sarge_fit_data *data, int32_t events, const double *target);

/* Makes a network that was trained on whitened inputs take the plain ones. */
void sarge_absorb_whitening(sarge_fit_data *data, const sarge_white_inputs *white);

#endif
