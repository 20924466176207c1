#include "results/shares.h"

#include "results/tally.h"

/* With fewer runs for each pattern, nobody would leave their shares to chance. */
#define LEAST_RANDOM_RUNS 8

void sarge_next_run(sarge_call_order *order, sarge_run *last, int32_t place) {
  if (order->current > 0) {
    order->varied_order =
        order->varied_order || (last->successor > 0 && last->successor != place + 1);
    order->varied_length =
        order->varied_length || (last->length > 0 && last->length != order->length);
    order->divisor = sarge_common_divisor(order->divisor, order->length);
    order->runs++;
    *last = (sarge_run){place + 1, order->length};
  }
  order->current = place + 1;
  order->length = 0;
}

/* Two patterns can only take turns, so there the lengths tell. */
int64_t sarge_calls_per_pick(const sarge_call_order *order, int32_t patterns) {
  const bool varied = order->varied_order || (patterns == 2 && order->varied_length);
  return varied && order->runs >= (int64_t)LEAST_RANDOM_RUNS * patterns ? order->divisor : 0;
}
