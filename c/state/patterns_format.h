/* The layout of all that a generator has learnt, in each version of the format. */
#ifndef SARGE_PATTERNS_FORMAT_H
#define SARGE_PATTERNS_FORMAT_H

#include "state/codec.h"

void sarge_transfer_patterns(sarge_codec *c, sarge_patterns *patterns);

void sarge_transfer_open_event(sarge_codec *c, const sarge_patterns *patterns,
                               sarge_open_event *last);

/* From format 4 on. */
void sarge_transfer_lateness(sarge_codec *c, sarge_account *account);
void sarge_transfer_ledger(sarge_codec *c, sarge_patterns *patterns);
void sarge_transfer_cells(sarge_codec *c, sarge_patterns *patterns);

/* Formats 1 and 2. */
void sarge_read_old_patterns(sarge_codec *c, sarge_patterns *patterns);

/* What all formats share. */
void sarge_transfer_powers(sarge_codec *c, sarge_sums *sums);
void sarge_transfer_maximum(sarge_codec *c, sarge_maximum *maximum);
/* Makes what it reads, and leaves it in its place even if it turns out bad. */
void sarge_transfer_old_steps(sarge_codec *c, int32_t n, sarge_old_steps **place);
/* As its place from 1, or 0 for NULL. */
void sarge_transfer_reference(sarge_codec *c, const sarge_patterns *patterns,
                              sarge_pattern **pattern);
/* The pattern in place i, which reading first makes. NULL if the file is bad. */
sarge_pattern *sarge_pattern_at(sarge_codec *c, sarge_patterns *patterns, int32_t i,
                                sarge_pattern_key key);

#endif
