#include "terms.h"

#include "colour_sum.h"

#include <string.h>

/* Steps to the next order of the legs. False after the last. */
static bool next_order(uint8_t *leg, int32_t count) {
  int32_t i = count - 2;
  while (i >= 0 && leg[i] > leg[i + 1]) {
    i--;
  }
  if (i < 0) {
    return false;
  }
  uint8_t rest[8];
  const uint8_t pivot = leg[i];
  bool swapped = false;
  memcpy(rest, leg, (size_t)count);
  for (int32_t from = count - 1, to = i + 1; from > i; from--, to++) {
    const bool swap = !swapped && rest[from] > pivot;
    leg[to] = swap ? pivot : rest[from];
    leg[i] = swap ? rest[from] : leg[i];
    swapped = swapped || swap;
  }
  return true;
}

/* Adds each way to cut the term's legs into its three words. */
static void add_cuts(term_list *list, term t, int32_t legs) {
  const uint8_t *found = memchr(t.leg, list->gluons, (size_t)legs); /* the virtual gluon */
  for (t.main = found ? (int32_t)(found - t.leg) + 1 : legs; t.main <= legs; t.main++) {
    for (t.left = 0; t.main + t.left <= legs; t.left++) {
      t.right = legs - t.main - t.left;
      list->term[list->count++] = t;
    }
  }
}

static void add_orders(term_list *list, term t) {
  const int32_t legs = list->gluons + list->lines - 1;
  const int32_t fixed = list->lines == 0;
  for (int32_t i = 0; i < legs; i++) {
    t.leg[i] = (uint8_t)i;
  }
  do {
    add_cuts(list, t, legs);
  } while (next_order(t.leg + fixed, legs - fixed));
}

static void append(colour_chain *chain, const uint8_t *leg, int32_t count, int32_t gluons) {
  for (int32_t i = 0; i < count; i++) {
    chain->gluon[chain->length++] = leg[i] == gluons ? INTERNAL_GLUON : leg[i];
  }
}

static colour_tensor quark_tensor(const term_list *list, const term *t) {
  const uint8_t internal = (uint8_t)list->gluons;
  colour_tensor tensor = {
      list->lines,
      {{t->quark[0], t->antiquark[0], 0, {0}}, {t->quark[1], t->antiquark[1], 0, {0}}}};
  append(&tensor.chain[0], t->leg, t->main, list->gluons);
  append(&tensor.chain[1], t->leg + t->main, t->left, list->gluons);
  append(&tensor.chain[1], &internal, 1, list->gluons);
  append(&tensor.chain[1], t->leg + t->main + t->left, t->right, list->gluons);
  return tensor;
}

/* One of the traces in 2 Tr(T^last [[T^0, T^a], T^b]...). Each bit of `sides` puts a generator on
 * the left, which costs a sign. */
static colour_tensor commutator_trace(const term *t, uint32_t sides) {
  colour_tensor tensor = {1, {{TRACE, TRACE, t->main + 1, {0}}}};
  int32_t left = __builtin_popcount(sides);
  int32_t right = left;
  for (int32_t i = 1; i < t->main; i++) {
    tensor.chain[0].gluon[(sides >> (i - 1) & 1) ? --left : ++right] = t->leg[i];
  }
  tensor.chain[0].gluon[t->main] = t->main;
  return tensor;
}

static double colour_product(const term_list *list, const term *a, const term *b) {
  if (list->lines > 0) {
    const colour_tensor first = quark_tensor(list, a);
    const colour_tensor second = quark_tensor(list, b);
    const bool exchanged = a->antiquark[0] - a->quark[0] != 1;
    return (exchanged == (b->antiquark[0] - b->quark[0] != 1) ? 1 : -1) *
           colour_sum(&first, &second);
  }
  double sum = 0;
  for (uint32_t i = 0; i < 1U << (a->main - 1); i++) {
    for (uint32_t j = 0; j < 1U << (a->main - 1); j++) {
      const colour_tensor first = commutator_trace(a, i);
      const colour_tensor second = commutator_trace(b, j);
      sum += (__builtin_parity(i ^ j) ? -4 : 4) * colour_sum(&first, &second);
    }
  }
  return sum;
}

void list_terms(const qcd_particles *particles, term_list *list) {
  const bool gluon_beams = particles->incoming[0] == 21;
  double factor = gluon_beams ? 1.0 / (4 * 64) : 1.0 / 4;
  *list = (term_list){.gluons = gluon_beams ? 2 : 0};
  for (int32_t i = 0; i < particles->n; i++) {
    int32_t copies = 0;
    for (int32_t j = 0; j <= i; j++) {
      copies += particles->outgoing[j] == particles->outgoing[i];
    }
    factor /= copies;
    list->gluons += particles->outgoing[i] == 21;
    list->lines += particles->outgoing[i] < 0;
  }

  add_orders(list, (term){.quark = {0, 2}, .antiquark = {1, 3}});
  if (list->lines == 2) {
    add_orders(list, (term){.quark = {2, 0}, .antiquark = {3, 1}});
  }
  if (list->lines == 2 && particles->outgoing[0] == particles->outgoing[2]) {
    add_orders(list, (term){.quark = {0, 2}, .antiquark = {3, 1}});
    add_orders(list, (term){.quark = {2, 0}, .antiquark = {1, 3}});
  }
  for (int32_t a = 0; a < list->count; a++) {
    for (int32_t b = 0; b <= a; b++) {
      list->colour[a][b] = list->colour[b][a] =
          factor * colour_product(list, &list->term[a], &list->term[b]);
    }
  }
}
