#include "colour_sum.h"

enum { QUARKS = 4, LABELS = INTERNAL_GLUON + 2, MAX_NODES = QUARKS + 2 * LABELS, UNUSED = -1 };

/* Colour lines as a permutation. The nodes are the quarks, and both ends of each gluon. */
typedef struct {
  int32_t next[MAX_NODES];
  int32_t ends[LABELS]; /* how many of a gluon's two nodes are placed */
} diagram;

static void add_chain(diagram *d, const colour_chain *chain, bool conjugate) {
  int32_t first = conjugate ? chain->to : chain->from;
  int32_t previous = first;
  for (int32_t i = 0; i < chain->length; i++) {
    int32_t label = chain->gluon[conjugate ? chain->length - 1 - i : i];
    label += conjugate && label == INTERNAL_GLUON;
    const int32_t node = QUARKS + 2 * label + d->ends[label]++;
    if (previous == TRACE) {
      first = node;
    } else {
      d->next[previous] = node;
    }
    previous = node;
  }
  if (previous != TRACE) {
    d->next[previous] = chain->from == TRACE ? first : conjugate ? chain->from : chain->to;
  }
}

/* 3 to the number of loops. */
static double close_loops(diagram d) {
  double value = 1;
  for (int32_t start = 0; start < MAX_NODES; start++) {
    value *= d.next[start] != UNUSED ? 3 : 1;
    for (int32_t node = start; d.next[node] != UNUSED;) {
      const int32_t next = d.next[node];
      d.next[node] = UNUSED;
      node = next;
    }
  }
  return value;
}

/* T^a_ij T^a_kl = (delta_il delta_kj - delta_ij delta_kl / 3) / 2, for one gluon after another. */
static double fierz(diagram d, int32_t label, bool with_singlet) {
  if (label == LABELS) {
    return close_loops(d);
  }
  if (d.ends[label] == 0) {
    return fierz(d, label + 1, with_singlet);
  }
  const double singlet = with_singlet ? fierz(d, label + 1, with_singlet) / 3 : 0;
  const int32_t node = QUARKS + 2 * label;
  const int32_t next = d.next[node];
  d.next[node] = d.next[node + 1];
  d.next[node + 1] = next;
  return (fierz(d, label + 1, with_singlet) - singlet) / 2;
}

double colour_sum(const colour_tensor *a, const colour_tensor *b) {
  diagram d = {.ends = {0}};
  for (int32_t node = 0; node < MAX_NODES; node++) {
    d.next[node] = UNUSED;
  }
  for (int32_t i = 0; i < a->count; i++) {
    add_chain(&d, &a->chain[i], false);
    add_chain(&d, &b->chain[i], true);
  }
  return fierz(d, 0, a->chain[0].from != TRACE);
}
