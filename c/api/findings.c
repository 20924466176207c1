#include "api/findings.h"

#include "arithmetic/elementary.h"
#include "model/edges.h"
#include "model/moves.h"

#include <float.h>
#include <math.h>

#define MOST_CUTS 12

/* The share of the result beyond an edge that is worth a line. */
#define LEAST_TOLD 1e-5

static void write_particles(sarge_text *text, uint32_t set) {
  for (; set != 0; set &= set - 1) {
    sarge_write(text, "%d%s", sarge_first_of(set) + 1, sarge_is_single(set) ? "" : ",");
  }
}

void sarge_write_search(sarge_text *text, const sarge_search *search, int32_t n) {
  const sarge_progress *progress = &search->progress;
  if (!sarge_search_can_ask(search)) {
    sarge_write(text, "  search     %s\n",
                progress->stage != SARGE_TESTED ? "not made yet" : "none");
  } else if (n > SARGE_MAX_TREE) {
    sarge_write(text, "  search     none: peaks are sought for up to %d particles\n",
                SARGE_MAX_TREE);
  } else if (progress->test.kind == SARGE_NOISY) {
    sarge_write(text, "  search     only at named masses and those of W, Z, Higgs and top in GeV, "
                      "since ET varies\n"
                      "             or the same momenta give different W\n");
  } else {
    sarge_write(text, "  search     at all masses, on %d lines%s%s\n", progress->line_counts.done,
                progress->stage == SARGE_ON_LINES ? " so far" : "",
                sarge_gaps_of(search).lines_may_miss
                    ? "; many had kinks or lost digits, which can hide a faint peak"
                    : "");
  }
}

void sarge_write_witness(sarge_text *text, const sarge_witness *witness, int32_t n) {
  const sarge_past_event *event = &witness->event;
  sarge_write(text, "  witness    %.2g times the mean, and perhaps %.2g of the result%s",
              witness->excess, witness->holds,
              witness->first_set != 0 ? ": a pole in no set's mass, such as a peak in t" : "");
  for (uint32_t set = 3, written = 0; set <= sarge_all_of(n); set++) {
    if (__builtin_popcount(set) == 2 || set == sarge_all_of(n)) {
      sarge_write(text, written++ % 3 == 0 ? "\n%13smass(" : "%s, mass(", "");
      write_particles(text, set);
      sarge_write(text, ") %.7g", event->et * sqrt(sarge_s_over(event, set, event->et)));
    }
  }
  sarge_write(text, "\n");
}

static bool edge_matters(const sarge_edges *edges, const sarge_edge_tests *tests, double calls) {
  return tests->is_final || sarge_share_beyond(edges, calls) > LEAST_TOLD;
}

/* It follows the name of the distance. */
static void write_reach(sarge_text *text, const sarge_edges *edges, const sarge_edge_tests *tests,
                        double calls) {
  sarge_write(text, ": followed down to %.0e%s\n", scalar_exp2(-edges->reach),
              tests->is_final ? "; below that, W loses its digits" : "");
  sarge_write(text,
              "%13sabout %.1g of the result may lie beyond all calls, and %.1g may be rounding\n",
              "", sarge_share_beyond(edges, calls), tests->spoilt);
}

void sarge_write_edge(sarge_text *text, const sarge_model *model, sarge_edge_tests tests,
                      double calls) {
  const uint32_t set = model->edges.set;
  if (edge_matters(&model->edges, &tests, calls)) {
    sarge_write(text, "  edge       %s",
                set == 0               ? "1 - x"
                : sarge_is_single(set) ? "t/s with a beam, of particle "
                                       : "2 p.p'/s of particles ");
    write_particles(text, set);
    write_reach(text, &model->edges, &tests, calls);
  }
}

static void write_variable(sarge_text *text, const sarge_density *density, int32_t number) {
  double least = DBL_MAX;
  double most = 0;
  for (int32_t step = 0; step < density->steps; step++) {
    const double level = (density->below[step + 1] - density->below[step]) /
                         (density->edge[step + 1] - density->edge[step]);
    least = fmin(least, level);
    most = fmax(most, level);
  }
  sarge_write(text, "  U(%d)%*s", number, 7 - (number > 9), "");
  sarge_write(text,
              density->steps == 1 ? "uniform\n" : "%d steps, with densities from %.2g to %.2g\n",
              density->steps, least, most);
  for (const sarge_own_peak *peak = density->peak; peak < density->peak + density->peaks; peak++) {
    sarge_write(text, "%13sa peak at %.9g, width %.2g, in %.1f%% of the result\n", "", peak->place,
                2 * peak->width, 100 * peak->carried);
  }
}

void sarge_write_variables(sarge_text *text, const sarge_variables *variables,
                           const sarge_summary *s) {
  const sarge_own_search *search = &variables->search;
  const sarge_own_pole *pole =
      sarge_worst_own_pole(variables, sarge_relative_error(s), (double)s->count);
  int32_t lines = 0;
  for (int32_t k = 0; k < variables->count; k++) {
    write_variable(text, &variables->density[k], k + 1);
    lines += search->laid[k];
  }
  if (pole != NULL) {
    sarge_write(text,
                "  witness    %.2g times the mean, and perhaps %.2g of the result: a pole at U(%d) "
                "= %.7g,\n"
                "             which moves with the other numbers\n",
                pole->excess, pole->holds, pole->variable + 1, pole->place);
  }
  if (edge_matters(&variables->edges, &variables->digits, (double)s->count)) {
    sarge_write(text, "  edge       the distance of U(%u) from 0 or 1", variables->edges.set + 1);
    write_reach(text, &variables->edges, &variables->digits, (double)s->count);
  }
  if (search->stage > SARGE_TESTING && search->test.kind == SARGE_FUNCTION) {
    sarge_write(text, "  search     in each U, on %d lines%s\n", lines,
                search->stage == SARGE_ON_LINES ? " so far" : "");
  } else {
    sarge_write(text, "  search     %s\n", search->stage != SARGE_TESTED ? "not made yet" : "none");
  }
}

static void write_peaks(sarge_text *text, const sarge_model *model) {
  const char *label = "peaks";
  for (const sarge_peak *peak = model->peak; peak < model->peak + model->peaks; peak++) {
    if (peak->carried > SARGE_LEAST_CARRIED) {
      const sarge_resonance r = sarge_resonance_of(model, peak);
      sarge_write(text, "  %-10s particles ", label);
      write_particles(text, peak->set);
      sarge_write(text, ": mass %.*g, width %.2g, in %.*f%% of the result\n",
                  r.width < 1e-3 * r.mass ? 7 : 4, r.mass, r.width, peak->carried < 0.1,
                  100 * peak->carried);
      label = "";
    }
  }
  if (*label != '\0') {
    sarge_write(text, "  peaks      none found\n");
  }
}

/* The inverse hyperbolic cosine of the root of x. */
static double eta_of(double cosh2) {
  return scalar_log(sqrt(fmax(cosh2, 1)) + sqrt(fmax(cosh2 - 1, 0)));
}

/* The angle with this 1 - cos, by bisection. */
static double angle_of(double x) {
  double turns = 0;
  for (int32_t bit = 2; bit < 30; bit++) {
    const double trial = turns + scalar_exp2(-bit);
    turns = 1 - v_angle(v_splat(trial)).cos[0] < x ? trial : turns;
  }
  return 2 * PI * turns;
}

/* The value that a user would quote, from the feature's own. */
static double quoted_value(const sarge_model *model, sarge_feature feature, double x) {
  const double unit = feature.reduction == SARGE_RELATIVE ? 1 : model->unit;
  const double m = feature.reduction == SARGE_WHOLE && feature.quantity < SARGE_SUM_PT
                       ? sarge_model_threshold(model, feature.set)
                       : 0;
  switch (feature.quantity) {
  case SARGE_MASS:
    return sqrt(x + m * m) * unit;
  case SARGE_T:
  case SARGE_PT:
  case SARGE_MASS_LEFT:
    return sqrt(x) * unit;
  case SARGE_LEFT_RATIO:
    return x;
  case SARGE_RAPIDITY:
    return 0.5 * scalar_log(x);
  case SARGE_POLAR:
    return eta_of(1 / x);
  case SARGE_ANGLE:
    return angle_of(x);
  case SARGE_SEPARATION:
    return sqrt(2 * x);
  default:
    return (x + m) * unit;
  }
}

static void write_cut(sarge_text *text, const sarge_model *model, const sarge_learnt_cut *cut) {
  static const char *const names[SARGE_QUANTITIES] = {"mass",
                                                      "sqrt(-t)",
                                                      "pT",
                                                      "y",
                                                      "E",
                                                      "|eta|",
                                                      "angle",
                                                      "Delta R",
                                                      "sum of pT",
                                                      "E + pL",
                                                      "E - pL",
                                                      "unused E + pL",
                                                      "unused E - pL",
                                                      "sqrt(unused s)",
                                                      "(1 - x1) / (1 - x2)"};
  const sarge_feature feature = cut->feature;
  const bool falls = feature.quantity == SARGE_POLAR; /* as the feature rises */
  if (feature.reduction == SARGE_WHOLE || feature.reduction == SARGE_RELATIVE) {
    sarge_write(text, "%s(", names[feature.quantity]);
    write_particles(text, feature.set);
    sarge_write(text, ")%s",
                feature.reduction == SARGE_WHOLE     ? ""
                : feature.quantity == SARGE_RAPIDITY ? " - y(all)"
                                                     : " / mass(all)");
  } else {
    sarge_write(text, "%s %s", (feature.reduction == SARGE_LEAST) != falls ? "least" : "largest",
                names[feature.quantity]);
  }
  const double x = scalar_exp2(fmin(fmax(cut->sign * cut->extreme, -300), 300));
  sarge_write(text, " %c %.3g", (cut->sign > 0) != falls ? '>' : '<',
              quoted_value(model, feature, x));
}

static void write_cuts(sarge_text *text, const sarge_model *model) {
  const int32_t cuts = model->shape.cuts;
  sarge_write(text, "  cuts       %s", cuts == 0 ? "none found" : "");
  for (int32_t k = 0; k < cuts && k < MOST_CUTS; k++) {
    sarge_write(text, k == 0 ? "%s" : k % 3 == 0 ? ",\n%13s" : ", %s", "");
    write_cut(text, model, &model->shape.cut[k]);
  }
  if (cuts > MOST_CUTS) {
    sarge_write(text, ", and %d more", cuts - MOST_CUTS);
  }
  sarge_write(text, "\n");
}

void sarge_write_findings(sarge_text *text, const sarge_model *model,
                          const sarge_settings *settings) {
  static const char *const sources[] = {"antennas", "trees", "flat events", "a cylinder"};
  const sarge_blend *blend = &model->blend;
  write_peaks(text, model);
  write_cuts(text, model);
  if (settings->axis != 0 || model->hadrons || model->findings.axis != 0) {
    sarge_write(text, "  beam axis  %c\n", "xyz"[model->axis - 1]);
  } else {
    sarge_write(text, "  beam axis  none found\n");
  }
  if (model->form == SARGE_STAYS_FLAT) {
    sarge_write(text, "  events     flat\n");
  } else if (model->network.groups > 0) {
    sarge_write(text, "  events     one of %d survivors, judged by a network\n",
                SARGE_GROUP * model->network.groups);
  } else {
    sarge_write(text, "  events     one of %d candidates, from %s%s\n",
                settings->effort > 0 ? settings->effort : SARGE_GROUP * sarge_blend_groups(blend),
                sources[blend->tree_groups == 0 ? 0
                        : blend->cylinder > 0   ? 3
                                                : 1 + !sarge_model_has_trees(model)],
                blend->tree_groups > 0 && blend->antenna_groups > 0 ? " and antennas" : "");
  }
}
