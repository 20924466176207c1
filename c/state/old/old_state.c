#include "state/old/old.h"

#include "state/old/readers.h"

void sarge_read_old_state(sarge_codec *c, uint32_t version, sarge_state *state) {
  c->set_bytes = version < 3 ? 1 : 2;
  sarge_transfer_flag(c, &state->resumable);
  for (int32_t word = 0; word < (version < 3 ? SARGE_KEY_PURPOSE : SARGE_KEY_WORDS); word++) {
    sarge_transfer_word(c, &state->stream.key[word]);
  }
  sarge_transfer_word(c, &state->stream.next);
  sarge_transfer_word(c, &state->stream.substreams);
  if (version > 1) {
    sarge_transfer_word(c, &state->stream.keeps);
  }
  (version < 3 ? sarge_read_patterns_1_and_2 : sarge_read_patterns_3_and_4)(c, version,
                                                                            &state->patterns);
}
