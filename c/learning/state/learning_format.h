/* The layout of all that a generator has learnt, in each version of the format. */
#ifndef SARGE_LEARNING_FORMAT_H
#define SARGE_LEARNING_FORMAT_H

#include "learning/state/codec.h"

void sarge_transfer_learning(sarge_codec *c, sarge_learning *learning);

/* It holds only step models, each of which becomes a pattern. */
void sarge_read_learning_of_format_1(sarge_codec *c, sarge_learning *learning);

#endif
