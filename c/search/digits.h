/* Tests the integrand's digits beyond the reach, as programs for loop amplitudes do. Twins are two
 * probes that differ by next to nothing, but are rounded differently. */
#ifndef SARGE_SEARCH_DIGITS_H
#define SARGE_SEARCH_DIGITS_H

#include "model/edges.h"
#include "search/probe.h"

#define SARGE_TWINS_PER_TEST 8

/* The second twin is moved by this share of its distance from the edge. No pole changes by a
 * ten-thousandth in that. */
#define SARGE_NUDGE 0x1p-16

/* What twins have shown. All zeros has made no test. */
typedef struct {
  int32_t answers; /* in the present test */
  double worst;    /* the largest relative difference among those */
  double reach;    /* that the last test has allowed, or 0 */
  bool is_final;   /* digits were lost there, so the reach grows no more */
  double spoilt;   /* the share of the integral that may be rounding */
} sarge_edge_tests;

/* After a fit: starts a test if the integrand asks for more than the reach. Returns whether it has.
 */
bool sarge_start_digits_test(sarge_edge_tests *tests, const sarge_edges *edges);

/* Takes twins that are both answered. Returns whether that has ended the test with another reach.
 */
bool sarge_note_twins(sarge_edge_tests *tests, const sarge_edges *edges, const sarge_probe twin[2]);

/* The share of the integral that may be missing from this many calls, or be rounding. */
double sarge_doubt_at_edge(const sarge_edge_tests *tests, const sarge_edges *edges, double calls);

#endif
