/* The parts of formats 1 to 4, for each other. */
#ifndef SARGE_READERS_H
#define SARGE_READERS_H

#include "state/layout.h"

/* Of formats 2 to 4. It gives the pattern a learner. */
void sarge_read_old_learner(sarge_codec *c, uint32_t version, sarge_pattern *pattern);

/* For a learner of a release that made no search. */
void sarge_leave_unsearched(sarge_learner *learner);

/* The conditions of a call in formats 3 and 4, which lack the single masses. */
void sarge_read_old_conditions(sarge_codec *c, uint32_t version, sarge_conditions *conditions);

/* Takes the energy and the masses from the part's event. */
void sarge_complete_conditions(int32_t n, sarge_open_part *part);

/* The bytes of a step model, which are checked. NULL if they are bad. */
sarge_unconverted *sarge_read_unconverted(sarge_codec *c, int32_t n);

/* Of formats 3 and 4. */
void sarge_read_old_questions(sarge_codec *c, uint32_t version, sarge_learner *learner);
void sarge_read_format_4_search(sarge_codec *c, sarge_learner *learner);

void sarge_read_patterns_1_and_2(sarge_codec *c, uint32_t version, sarge_patterns *patterns);
void sarge_read_patterns_3_and_4(sarge_codec *c, uint32_t version, sarge_patterns *patterns);

static inline bool sarge_read_flag(sarge_codec *c) { return sarge_transfer(c, 0, 1, 0, 1); }
static inline int32_t sarge_read_count(sarge_codec *c, int32_t most) {
  return (int32_t)sarge_transfer(c, 0, 4, 0, (uint64_t)most);
}

#endif
