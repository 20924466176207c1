#include "search/agenda.h"

#include "search/witnesses.h"

#include <float.h>
#include <math.h>

/* Checks of six probes on each name in each set, and on each dormant peak. */
#define COPIES 2
/* With noise, the peak may be in only a tenth of the calls. The noise may be in the peak alone, so
 * a name that no set has answered gets as many. */
#define NOISY_COPIES 12
/* Under noise, the Higgs boson is sought in sets of up to this many particles. */
#define MOST_DAUGHTERS 4

/* Drawn events find a peak by themselves if its width is a larger share of its mass. */
#define WIDEST_OWNED 0.03
/* A peak of the model that is narrower than this may be narrower still, so it is looked at again.
 */
#define NARROW 1e-4
/* An exchange that waits for an energy takes up to this many times as much. With more, the decays
 * of its peaks grow narrow, and fail the cuts. */
#define NEAR_ENERGY 1.5
/* A witness is asked for within this factor of its own ET, since a move may take it off its place.
 */
#define WITNESS_ENERGY 1.05

void sarge_plan_checks(sarge_suspects *table, int32_t n, bool has_noise, bool only_new) {
  for (sarge_suspect *SARGE_EACH_SUSPECT(row, table)) {
    const sarge_suspected_peak *peak = &row->of.peak;
    if (row->kind == SARGE_NAME && row->of.name.origin != SARGE_LIKELY_NAME &&
        (!only_new || row->last_asked == 0)) {
      row->checks_left = (row->of.name.origin == SARGE_GIVEN_NAME ? NOISY_COPIES : 1) << n;
    } else if (row->kind == SARGE_NAME && row->of.name.origin == SARGE_LIKELY_NAME && !only_new) {
      const sarge_resonance r = row->of.name.resonance;
      row->checks_left = has_noise && r.width < SARGE_NARROW_PEAK * r.mass ? 1 << n : 0;
    } else if (row->kind == SARGE_PEAK && !only_new && row->status != SARGE_TO_ASK &&
               (peak->was_probed || peak->has_carried)) {
      row->checks_left = has_noise ? NOISY_COPIES : COPIES;
    } else if (row->kind == SARGE_BEAMS && !only_new) {
      row->checks_left = SARGE_SWEEPS(n);
    }
  }
}

void sarge_doubt_suspects(sarge_suspects *table) {
  table->lost = 0;
  for (sarge_suspect *SARGE_EACH_SUSPECT(row, table)) {
    row->fits = 0;
    if (row->kind == SARGE_WITNESS) {
      row->of.witness.first_set = 0; /* if it is still a pole, the new lines will find it */
      row->checks_left = 1;
    } else if (row->kind == SARGE_EDGE) {
      row->of.edge.spoilt = 0;
    }
  }
}

void sarge_plan_looks(sarge_suspects *table, int32_t n, bool with_pairs) {
  for (sarge_suspect *SARGE_EACH_SUSPECT(row, table)) {
    if (row->kind == SARGE_PAIR && with_pairs) {
      row->looks_left = 1;
    } else if (row->kind == SARGE_NAME ||
               (row->kind == SARGE_PEAK && row->status == SARGE_ADOPTED)) {
      row->looks_left = 1 << n;
    }
  }
}

void sarge_cancel_questions(sarge_suspects *table) {
  for (sarge_suspect *SARGE_EACH_SUSPECT(row, table)) {
    row->checks_left = row->looks_left = 0;
    row->status = row->status == SARGE_CONFIRMED ? SARGE_DORMANT : row->status;
  }
}

sarge_agenda sarge_agenda_of(const sarge_suspects *table) {
  sarge_agenda agenda = {false, false};
  for (const sarge_suspect *SARGE_EACH_SUSPECT(row, table)) {
    agenda.has_checks = agenda.has_checks || row->checks_left > 0;
    agenda.has_looks = agenda.has_looks || row->looks_left > 0;
  }
  return agenda;
}

/* Among those with checks, or else with looks; NULL if there is none. It counts as asked. */
static sarge_suspect *take_stalest(sarge_suspects *table, bool for_check) {
  sarge_suspect *stalest = NULL;
  for (sarge_suspect *SARGE_EACH_SUSPECT(row, table)) {
    if ((for_check ? row->checks_left : row->looks_left) > 0 &&
        (stalest == NULL || row->last_asked < stalest->last_asked)) {
      stalest = row;
    }
  }
  if (stalest != NULL) {
    stalest->last_asked = ++table->clock;
  }
  return stalest;
}

static bool peak_is_in_reach(const sarge_model *model, sarge_set_peak peak) {
  return sarge_is_in_reach(model, peak.set, peak.resonance.mass);
}

static bool stand_if_lacking(const sarge_model *model, sarge_set_peak peak,
                             sarge_inquiry *inquiry) {
  if (!peak_is_in_reach(model, peak) || !sarge_lacks_peak(model, peak)) {
    return false;
  }
  const sarge_peak *remnant = sarge_find_peak(model, peak);
  *inquiry = sarge_ask_by_standing(peak);
  inquiry->of.stand.keeps_width = remnant != NULL && remnant->confirmed;
  return true;
}

/* Each copy goes through all sets. */
static bool check_name(const sarge_suspects *table, const sarge_model *model, bool has_noise,
                       sarge_suspect *row, sarge_inquiry *inquiry) {
  const sarge_name *name = &row->of.name;
  const bool is_extra =
      name->origin == SARGE_GIVEN_NAME && row->checks_left < (NOISY_COPIES - COPIES) << model->n;
  if (is_extra && !has_noise && sarge_name_is_answered(table, name->resonance)) {
    row->checks_left = 0;
    return false;
  }
  return stand_if_lacking(
      model,
      (sarge_set_peak){~(uint32_t)row->checks_left & sarge_all_of(model->n), name->resonance},
      inquiry);
}

/* The program's own value may be off by many widths, so it takes a parabola. */
static bool check_likely_name(const sarge_model *model, const sarge_suspect *row,
                              sarge_inquiry *inquiry) {
  const sarge_set_peak peak = {~(uint32_t)row->checks_left & sarge_all_of(model->n),
                               row->of.name.resonance};
  *inquiry = sarge_ask_by_parabola(peak);
  inquiry->is_patient = true;
  return __builtin_popcount(peak.set) <= MOST_DAUGHTERS && peak_is_in_reach(model, peak) &&
         sarge_lacks_peak(model, peak);
}

/* A narrow guess may stand for a peak that is narrower still. Noise can feign both the guess and a
 * high probe. */
static bool check_dropped_guess(const sarge_model *model, bool has_noise, sarge_suspect *row,
                                sarge_inquiry *inquiry) {
  const sarge_set_peak peak = row->of.peak.at;
  row->status = row->of.peak.has_carried ? SARGE_DORMANT : SARGE_REFUTED;
  if (peak.resonance.width < SARGE_NARROW_PEAK * peak.resonance.mass) {
    *inquiry = sarge_ask_by_parabola(peak);
  } else {
    *inquiry = sarge_ask_by_standing(peak);
    inquiry->of.stand.has_shown = !has_noise;
  }
  return peak_is_in_reach(model, peak);
}

/* A pole's first set is asked first, and then all others. */
static bool check_witness(const sarge_model *model, sarge_witness *witness,
                          sarge_inquiry *inquiry) {
  if (witness->first_set == 0) {
    *inquiry = sarge_ask_for_witness(witness);
    return true;
  }
  const uint32_t set = (witness->first_set ^ witness->sets_asked++) & sarge_all_of(model->n);
  if (sarge_is_single(set)) {
    return false;
  }
  const sarge_set_peak peak = sarge_peak_between(&witness->event, &witness->flank, set);
  *inquiry = sarge_ask_for_owner(peak);
  inquiry->avoided = witness->line;
  return peak_is_in_reach(model, peak) && peak.resonance.width < WIDEST_OWNED * peak.resonance.mass;
}

/* Has used up one of the row's checks. Returns whether that is worth asking. The scouts of a hadron
 * collision are even in rapidity, and need no sweep. */
static bool check_row(const sarge_suspects *table, const sarge_model *model, bool has_noise,
                      sarge_suspect *row, sarge_inquiry *inquiry) {
  switch (row->kind) {
  case SARGE_NAME:
    return row->of.name.origin == SARGE_LIKELY_NAME
               ? check_likely_name(model, row, inquiry)
               : check_name(table, model, has_noise, row, inquiry);
  case SARGE_WITNESS:
    return check_witness(model, &row->of.witness, inquiry);
  case SARGE_BEAMS:
    *inquiry = (sarge_inquiry){.kind = SARGE_SWEEP,
                               .of.sweep = {row->checks_left % SARGE_SWEEPS(model->n)}};
    return !model->hadrons;
  case SARGE_EDGE:
    *inquiry = (sarge_inquiry){.kind = SARGE_TWINS};
    return true;
  default:
    return row->status == SARGE_TO_ASK ? check_dropped_guess(model, has_noise, row, inquiry)
                                       : stand_if_lacking(model, row->of.peak.at, inquiry);
  }
}

bool sarge_next_check(sarge_suspects *table, const sarge_model *model, sarge_search_gaps gaps,
                      sarge_inquiry *inquiry) {
  sarge_suspect *row = take_stalest(table, true);
  bool is_worth_asking = false;
  while (row != NULL && row->checks_left > 0 && !is_worth_asking) {
    row->checks_left--;
    is_worth_asking = check_row(table, model, gaps.has_noise, row, inquiry);
  }
  inquiry->is_check = true;
  return is_worth_asking;
}

/* Particles that are known to be alike are compared with the first of their kind only. With noise
 * none are known to be, so only an exchange can show that a peak is in other sets too. */
static bool look_at_pair(const sarge_likeness *likeness, const sarge_model *model, bool has_noise,
                         bool is_urgent, uint32_t pair, sarge_inquiry *inquiry) {
  const int32_t first = sarge_first_of(pair);
  const int32_t second = sarge_first_of(pair & (pair - 1));
  *inquiry = sarge_ask_by_exchange(model, pair, is_urgent || (likeness->alike[first] & pair) != 0,
                                   has_noise);
  return (likeness->alike[first] & sarge_all_of(first)) == 0 &&
         model->mass[first] == model->mass[second];
}

/* The resonance at which the row's looks are made; its mass is 0 if it has none. */
static sarge_resonance resonance_to_look_at(const sarge_suspect *row, const sarge_model *model) {
  const sarge_peak *own = row->kind == SARGE_PEAK && row->status == SARGE_ADOPTED
                              ? sarge_find_peak(model, row->of.peak.at)
                              : NULL;
  return own != NULL && own->carried > SARGE_LEAST_CARRIED ? sarge_resonance_of(model, own)
         : row->kind == SARGE_NAME && row->of.name.origin != SARGE_EARLIER_NAME
             ? row->of.name.resonance
             : (sarge_resonance){0, 0};
}

/* Lines find a peak in any set. Only where they may miss is each mass looked for in all sets, and
 * then once. */
static bool look_at_mass(const sarge_suspects *table, const sarge_model *model, bool lines_may_miss,
                         sarge_suspect *row, sarge_inquiry *inquiry) {
  const sarge_resonance r = resonance_to_look_at(row, model);
  const bool is_narrow = r.width <= NARROW * r.mass;
  bool is_wanted = r.mass > 0 && (lines_may_miss || (row->kind == SARGE_PEAK && is_narrow));
  for (const sarge_suspect *earlier = table->row; earlier < row && is_wanted && lines_may_miss;
       earlier++) {
    is_wanted = !sarge_same_resonance(r, resonance_to_look_at(earlier, model));
  }
  while (is_wanted && row->looks_left > 0) {
    const sarge_set_peak peak = {(uint32_t)row->next_look & sarge_all_of(model->n), r};
    row->next_look = (int32_t)peak.set + 1;
    row->looks_left--;
    if (peak_is_in_reach(model, peak) &&
        (lines_may_miss ? is_narrow || sarge_lacks_peak(model, peak)
                        : peak.set == row->of.peak.at.set)) {
      *inquiry = sarge_ask_by_parabola(peak);
      return true;
    }
  }
  row->looks_left = 0;
  return false;
}

bool sarge_next_look(sarge_suspects *table, const sarge_model *model, sarge_search_gaps gaps,
                     bool is_urgent, sarge_inquiry *inquiry) {
  sarge_suspect *row = take_stalest(table, false);
  if (row != NULL && row->kind == SARGE_PAIR) {
    row->looks_left = 0;
    return look_at_pair(&table->likeness, model, gaps.has_noise, is_urgent, row->of.pair, inquiry);
  }
  return row != NULL && look_at_mass(table, model, gaps.lines_may_miss, row, inquiry);
}

/* A peak that only the higher energies reach waits for those. */
static double energy_for_peak(const sarge_probe_source *source, sarge_set_peak peak) {
  const sarge_model *model = source->model;
  const sarge_range *range = source->conditions;
  const double rest = sarge_model_threshold(model, sarge_all_of(model->n) ^ peak.set) * model->unit;
  const double least = peak.resonance.mass + rest;
  const double with_flanks = least * 1.01 + peak.resonance.width;
  return least < range->most.et && with_flanks > range->least.et
             ? fmin(with_flanks, 0.5 * (least + range->most.et))
             : 0;
}

/* Where ET comes in random order, most calls may have too little of it to pass the cuts. So an
 * exchange that seeks images waits for the energy of an event that has passed them. */
void sarge_choose_energies(sarge_inquiry *inquiry, const sarge_probe_source *source) {
  const sarge_range *range = source->conditions;
  const sarge_set_peak peak = sarge_peak_sought(inquiry);
  const bool comes_again = source->sample->stride == 0 && sarge_energy_varies(range);
  const bool seeks_images = inquiry->kind == SARGE_EXCHANGE && inquiry->of.exchange.seeks_images &&
                            sarge_lacks_images(source->model, inquiry->of.exchange.pair);
  const sarge_past_event *passed =
      comes_again && seeks_images
          ? sarge_draw_past_event(source, (sarge_wish){.kind = SARGE_TYPICAL})
          : NULL;
  const double own = inquiry->event.et;
  inquiry->least_et = inquiry->most_et = 0;
  if (peak.set != 0) {
    inquiry->least_et = energy_for_peak(source, peak);
  } else if (passed != NULL) {
    inquiry->least_et = passed->et;
    inquiry->most_et = fmin(passed->et, DBL_MAX / NEAR_ENERGY) * NEAR_ENERGY;
  } else if (inquiry->kind == SARGE_RECALL && comes_again && own >= range->least.et &&
             own <= range->most.et) {
    inquiry->least_et = own / WITNESS_ENERGY;
    inquiry->most_et = fmin(own, DBL_MAX / WITNESS_ENERGY) * WITNESS_ENERGY;
  }
}
