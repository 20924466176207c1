#include "search/witnesses.h"

#include "arithmetic/elementary.h"
#include "model/moves.h"
#include "search/probe.h"

#include <float.h>
#include <math.h>

/* A place is measured once this many calls should have landed there. The guess at that is rough. */
#define ENOUGH_HITS 30
/* Two poles that are narrower than this do not agree in a mass by chance. */
#define NO_CHANCE_WIDTH 1e-5
/* A line can make a peak look this many times wider than it is. */
#define WIDER_ON_LINE 30
/* It tells no width below this share of the mass. */
#define UNRESOLVED 1e-8
/* A call of this many times the mean outlives its result. */
#define LEAST_WITNESS 30

sarge_set_peak sarge_peak_between(const sarge_past_event *centre, const sarge_past_event *flank,
                                  uint32_t set) {
  const double s = sarge_s_over(centre, set, centre->et);
  const double width = fabs(sarge_s_over(flank, set, centre->et) - s) / s;
  const double mass = centre->et * sqrt(s);
  return (sarge_set_peak){set, {mass, mass * fmin(fmax(width, SARGE_LEAST_WIDTH), 1)}};
}

static bool pole_lies_on(const sarge_past_event *centre, const sarge_past_event *flank,
                         sarge_set_peak peak) {
  sarge_resonance seen = sarge_peak_between(centre, flank, peak.set).resonance;
  sarge_resonance known = peak.resonance;
  seen.width = fmax(seen.width, UNRESOLVED * seen.mass);
  known.width = fmax(known.width, UNRESOLVED * known.mass);
  return seen.width < WIDER_ON_LINE * known.width &&
         sarge_same_resonance(seen, (sarge_resonance){known.mass, fmax(known.width, seen.width)});
}

bool sarge_is_accounted_for(const sarge_suspects *table, const sarge_model *model,
                            const sarge_past_event *centre, const sarge_past_event *flank) {
  bool is_known = false;
  for (const sarge_peak *own = model->peak; own < model->peak + model->peaks; own++) {
    is_known = is_known || pole_lies_on(centre, flank, sarge_set_peak_of(model, own));
  }
  for (const sarge_suspect *SARGE_EACH_SUSPECT(row, table)) {
    is_known = is_known || (row->kind == SARGE_PEAK && row->status == SARGE_CONFIRMED &&
                            pole_lies_on(centre, flank, row->of.peak.at));
  }
  return is_known;
}

static bool stands_out(const sarge_witness *witness) {
  return scalar_log2(witness->excess) > SARGE_EXCESS_OCTAVES;
}

static bool witness_lies_on(const sarge_witness *witness, sarge_set_peak peak) {
  return witness->first_set != 0 &&
         sarge_same_resonance(
             sarge_peak_between(&witness->event, &witness->flank, peak.set).resonance,
             peak.resonance);
}

/* A line that has not closed in on a pole gives it a width that is too large, and a place within
 * that. */
static bool witness_holds_peak(const sarge_witness *witness, sarge_set_peak peak) {
  const sarge_resonance seen =
      sarge_peak_between(&witness->event, &witness->flank, peak.set).resonance;
  return seen.width < SARGE_NARROW_PEAK * seen.mass &&
         fabs(seen.mass - peak.resonance.mass) < seen.width;
}

void sarge_confirm_owner(sarge_suspects *table, const sarge_model *model, sarge_set_peak peak) {
  sarge_confirm_peak(table, model, peak);
  for (sarge_suspect *SARGE_EACH_SUSPECT(row, table)) {
    if (row->kind == SARGE_WITNESS && witness_lies_on(&row->of.witness, peak)) {
      row->checks_left = 0;
    } else if (row->kind == SARGE_WITNESS && row->of.witness.first_set != 0 &&
               witness_holds_peak(&row->of.witness, peak)) {
      sarge_remove_suspect(table, row--);
    }
  }
}

/* A peak belongs to the set whose mass is the same on two lines. Returns that, or 0. */
static uint32_t common_set(const sarge_model *model, const sarge_witness *a,
                           const sarge_witness *b) {
  for (uint32_t set = 3;
       set < sarge_all_of(model->n) + model->hadrons && a->first_set != 0 && a->line != b->line;
       set++) {
    if (!sarge_is_single(set)) {
      const sarge_set_peak peak = sarge_peak_between(&a->event, &a->flank, set);
      if (peak.resonance.width < SARGE_NARROW_PEAK * peak.resonance.mass &&
          witness_lies_on(b, peak)) {
        return set;
      }
    }
  }
  return 0;
}

/* A peak may stand out only on other peaks that have been found since. So its set is asked once
 * more, if that is not sure. */
static void join_witnesses(sarge_suspects *table, const sarge_model *model, sarge_suspect *row,
                           const sarge_witness *witness, uint32_t set) {
  sarge_witness *old = &row->of.witness;
  const sarge_set_peak peak = sarge_peak_between(&witness->event, &witness->flank, set);
  const bool is_sure =
      (stands_out(old) || stands_out(witness)) &&
      (row->checks_left == 0 || peak.resonance.width < NO_CHANCE_WIDTH * peak.resonance.mass);
  *old = witness->holds > old->holds ? *witness : *old;
  old->first_set = set;
  old->sets_asked = 0;
  row->checks_left = row->checks_left > 0 ? 1 << model->n : 1;
  if (is_sure) {
    sarge_confirm_owner(table, model, peak);
  }
}

void sarge_insert_witness(sarge_suspects *table, const sarge_model *model,
                          const sarge_witness *witness) {
  sarge_suspect *least = NULL;
  for (sarge_suspect *SARGE_EACH_SUSPECT(row, table)) {
    const uint32_t set =
        row->kind == SARGE_WITNESS ? common_set(model, witness, &row->of.witness) : 0;
    if (set != 0) {
      join_witnesses(table, model, row, witness, set);
      return;
    }
    if (row->kind == SARGE_WITNESS && row->checks_left == 0 &&
        (least == NULL || row->of.witness.holds < least->of.witness.holds)) {
      least = row;
    }
  }
  /* Of those that no set explains, the largest stand for the others. */
  sarge_suspect *row = sarge_count_suspects(table, SARGE_WITNESS) < SARGE_MAX_WITNESSES
                           ? sarge_add_suspect(table, SARGE_WITNESS)
                           : NULL;
  if (row == NULL && least == NULL) {
    table->lost = fmax(table->lost, witness->holds);
  } else if (row != NULL || witness->first_set != 0 || witness->holds > least->of.witness.holds) {
    row = row != NULL ? row : least;
    row->of.witness = *witness;
    row->checks_left = witness->first_set != 0 ? 1 << model->n : 0;
  }
}

sarge_suspect *sarge_find_witness(sarge_suspects *table, uint64_t fingerprint) {
  for (sarge_suspect *SARGE_EACH_SUSPECT(row, table)) {
    if (row->kind == SARGE_WITNESS && sarge_fingerprint_of(&row->of.witness.event) == fingerprint) {
      return row;
    }
  }
  return NULL;
}

/* Sets the size that a call must beat. Returns the row that it would take, or NULL if there is room
 * for another. */
static sarge_suspect *find_least_call(sarge_suspects *table) {
  sarge_suspect *least = NULL;
  for (sarge_suspect *SARGE_EACH_SUSPECT(row, table)) {
    least =
        row->kind == SARGE_LARGE_CALL && (least == NULL || row->of.call.size < least->of.call.size)
            ? row
            : least;
  }
  least = sarge_count_suspects(table, SARGE_LARGE_CALL) < SARGE_MAX_LARGE_CALLS ? NULL : least;
  table->least_call = least != NULL ? least->of.call.size : 0;
  return least;
}

void sarge_insert_large_call(sarge_suspects *table, int64_t number, const sarge_past_event *event,
                             double drawn_share) {
  sarge_suspect *row = find_least_call(table);
  row = row != NULL ? row : sarge_add_suspect(table, SARGE_LARGE_CALL);
  row->of.call = (sarge_large_call){number, drawn_share * fabs(event->contribution), *event};
  (void)find_least_call(table);
}

double sarge_share_left_of_call(const sarge_suspects *table, int64_t number) {
  for (const sarge_suspect *SARGE_EACH_SUSPECT(row, table)) {
    if (row->kind == SARGE_LARGE_CALL && row->of.call.number == number) {
      return row->of.call.size / fabs(row->of.call.event.contribution);
    }
  }
  return 0;
}

void sarge_outlive_result(sarge_suspects *table, const sarge_model *model, double mean,
                          int64_t calls) {
  for (sarge_suspect *SARGE_EACH_SUSPECT(row, table)) {
    if (row->kind != SARGE_LARGE_CALL) {
      continue;
    }
    const sarge_large_call call = row->of.call;
    const double own = fabs(call.event.contribution);
    sarge_remove_suspect(table, row--);
    if (call.size / LEAST_WITNESS > mean && own * 0x1p-200 < mean) {
      sarge_witness w = {.excess = call.size / mean,
                         .holds = fmin(call.size / mean / fmax((double)calls, 1), 1),
                         .event = call.event};
      w.event.weight.mantissa = fmax(w.event.weight.mantissa * (call.size / own), DBL_MIN);
      sarge_insert_witness(table, model, &w);
    }
  }
  table->least_call = 0;
}

/* The mean that it was measured against may have lacked most of the integral. Returns whether it
 * stays. */
static bool review_witness(const sarge_suspects *table, const sarge_probe_source *source,
                           double by_mean, sarge_witness *w) {
  double by_target = 1;
  if (sarge_model_reaches(source->model, w->event.et)) {
    const sarge_weight today = sarge_weight_today(source, &w->event);
    by_target = sarge_weight_ratio(today, w->event.weight);
    w->event.weight = today;
  }
  w->excess = fmin(fmax(w->excess * by_mean * by_target, 1), 0x1p200);
  w->holds = fmin(w->holds * by_mean, 1);
  return w->first_set != 0 ? !sarge_is_accounted_for(table, source->model, &w->event, &w->flank)
                           : stands_out(w);
}

void sarge_review_witnesses(sarge_suspects *table, const sarge_probe_source *source,
                            double old_mean) {
  const double octaves =
      old_mean > 0 && source->mean > 0 ? scalar_log2(old_mean) - scalar_log2(source->mean) : 0;
  const double by_mean = scalar_exp2(fmin(fmax(octaves, -200), 200));
  for (sarge_suspect *SARGE_EACH_SUSPECT(row, table)) {
    if (row->kind == SARGE_WITNESS && !review_witness(table, source, by_mean, &row->of.witness)) {
      sarge_remove_suspect(table, row--);
    } else if (row->kind == SARGE_LARGE_CALL &&
               sarge_model_reaches(source->model, row->of.call.event.et)) {
      const sarge_past_event *event = &row->of.call.event;
      row->of.call.size =
          fabs(event->contribution) *
          fmin(sarge_weight_ratio(sarge_weight_today(source, event), event->weight), 1);
    }
  }
  (void)find_least_call(table);
}

bool sarge_is_out_of_reach(double holds, double excess, double calls) {
  return calls * holds < ENOUGH_HITS * excess;
}

const sarge_witness *sarge_worst_witness(const sarge_suspects *table, double error, double calls) {
  const sarge_witness *worst = NULL;
  for (const sarge_suspect *SARGE_EACH_SUSPECT(row, table)) {
    const sarge_witness *w = &row->of.witness;
    if (row->kind == SARGE_WITNESS && stands_out(w) &&
        w->holds > (worst != NULL ? worst->holds : error) &&
        sarge_is_out_of_reach(w->holds, w->excess, calls)) {
      worst = w;
    }
  }
  return worst;
}
