#include "model/rules.h"

#include <stddef.h>

static int32_t add_rule(sarge_rule *rules, int32_t count, sarge_rule rule) {
  if (rules != NULL) {
    rules[count] = rule;
  }
  return count + 1;
}

/* The rules whose children are these sets, in this order. The root can also decay isotropically. */
static int32_t add_rules(sarge_rule *rules, int32_t count, uint32_t a, uint32_t b, bool root) {
  sarge_rule rule = {.parent_kind = root ? SARGE_BEAM : SARGE_DECAY,
                     .set = {(uint8_t)a, (uint8_t)b},
                     .toward_beam = SARGE_ISOTROPIC};
  count = add_rule(rules, count, rule);
  rule.parent_kind = SARGE_BEAM;
  for (rule.toward_beam = 0; rule.toward_beam < 2; rule.toward_beam++) {
    count = add_rule(rules, count, rule);
    if (!sarge_is_single(rule.set[rule.toward_beam])) {
      sarge_rule holding = rule;
      holding.kind[rule.toward_beam] = SARGE_BEAM;
      count = add_rule(rules, count, holding);
    }
  }
  return count;
}

/* A child with a mass to draw comes before a single particle. */
int32_t sarge_list_rules(int32_t n, sarge_rule *rules, int32_t *first_rule) {
  const uint32_t all = sarge_all_of(n);
  int32_t count = 0;
  for (uint32_t set = 0; set <= all; set++) {
    for (uint32_t b = (set - 1) & set; b > (set ^ b); b = (b - 1) & set) {
      const uint32_t a = set ^ b;
      if (!sarge_is_single(a) || sarge_is_single(b)) {
        count = add_rules(rules, count, a, b, set == all);
      }
      if (!sarge_is_single(b)) {
        count = add_rules(rules, count, b, a, set == all);
      }
    }
    if (first_rule != NULL) {
      first_rule[set + 1] = count;
    }
  }
  return count;
}
