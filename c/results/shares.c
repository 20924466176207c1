#include "results/shares.h"

#include "results/tally.h"

/* With fewer stints for each pattern, nobody would leave their shares to chance. */
#define LEAST_RANDOM_STINTS 8

void sarge_next_stint(sarge_call_order *order, sarge_stint *last, int32_t place) {
  if (order->current > 0) {
    order->varied_order =
        order->varied_order || (last->successor > 0 && last->successor != place + 1);
    order->varied_length =
        order->varied_length || (last->length > 0 && last->length != order->length);
    order->divisor = sarge_common_divisor(order->divisor, order->length);
    order->stints++;
    *last = (sarge_stint){place + 1, order->length};
  }
  order->current = place + 1;
  order->length = 0;
}

/* Two patterns can only take turns, so there the lengths tell. */
int64_t sarge_calls_per_pick(const sarge_call_order *order, int32_t patterns) {
  const bool varied = order->varied_order || (patterns == 2 && order->varied_length);
  return varied && order->stints >= (int64_t)LEAST_RANDOM_STINTS * patterns ? order->divisor : 0;
}
