#include "model/likeness.h"

#include "base/stream.h"
#include "model/moves.h"

bool sarge_has_alike_particles(const sarge_likeness *likeness) {
  uint32_t any = 0;
  for (int32_t i = 0; i < SARGE_MAX_SELECTED; i++) {
    any |= likeness->alike[i];
  }
  return any != 0;
}

void sarge_note_likeness(sarge_likeness *likeness, uint32_t pair, bool alike) {
  const uint32_t of_first = likeness->alike[sarge_first_of(pair)];
  const uint32_t all = pair | of_first | likeness->alike[sarge_first_of(pair & (pair - 1))];
  for (uint32_t rest = alike || (of_first & pair) != 0 ? all : 0; rest != 0; rest &= rest - 1) {
    likeness->alike[sarge_first_of(rest)] = alike ? all ^ (rest & -rest) : 0;
  }
}

void sarge_doubt_likeness(sarge_likeness *likeness, uint32_t set) {
  for (uint32_t rest = set; rest != 0; rest &= rest - 1) {
    const uint32_t outside = likeness->alike[sarge_first_of(rest)] & ~set;
    if (outside != 0) {
      sarge_note_likeness(likeness, (rest & -rest) | (outside & -outside), false);
    }
  }
}

void sarge_shuffle_alike(const sarge_likeness *likeness, int32_t n, uint64_t number,
                         sarge_past_event *event) {
  for (int32_t i = 1; i < n; i++) {
    uint32_t earlier = likeness->alike[i] & sarge_all_of(i);
    const uint64_t places = (uint64_t)__builtin_popcount(earlier) + 1;
    for (uint64_t skipped = sarge_scramble(16 * number + (uint64_t)i) % places; skipped > 0;
         skipped--) {
      earlier &= earlier - 1;
    }
    if (earlier != 0 && event->particle[i][3] == event->particle[sarge_first_of(earlier)][3]) {
      sarge_exchange(1U << i | (earlier & -earlier), event);
    }
  }
}
