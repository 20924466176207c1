/* The layout of all that a generator has learnt, in each version of the format. */
#ifndef SARGE_PATTERNS_FORMAT_H
#define SARGE_PATTERNS_FORMAT_H

#include "learning/state/codec.h"

void sarge_transfer_patterns(sarge_codec *c, sarge_patterns *patterns);

/* It holds only step models, each of which becomes a pattern. */
void sarge_read_patterns_of_format_1(sarge_codec *c, sarge_patterns *patterns);

#endif
