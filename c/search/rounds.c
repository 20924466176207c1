/* The questions of a round. */
#include "search/questions.h"

#include <math.h>

/* In GeV: W, Z, Higgs, top. They are looked at only where lines cannot be used. */
static const sarge_resonance likely[] = {{80.4, 2.1}, {91.19, 2.5}, {125, 0.005}, {173, 1.5}};
enum {
  LIKELY = sizeof likely / sizeof *likely,
  KNOWN = LIKELY + SARGE_MAX_PEAKS + SARGE_MAX_FOUND
};

/* A found peak that is narrower than this may be narrower still, so it is probed in its own set. */
#define NARROW 1e-4

/* First the pairs, and then each known mass in each set. */
static int32_t questions_in_round(int32_t n) {
  return n * n + (n <= SARGE_MAX_TREE ? KNOWN << n : 0);
}

/* Its mass is 0 if there is no such peak. */
static sarge_resonance known_peak(const sarge_search *search, const sarge_probe_source *source,
                                  int32_t k) {
  const sarge_model *model = source->model;
  const sarge_named_peaks *named = &source->settings->named;
  const int32_t found = k - LIKELY - SARGE_MAX_PEAKS;
  if (k < LIKELY && sarge_lines_may_miss(search)) {
    return likely[k];
  }
  if (k - LIKELY >= named->superseded && k - LIKELY < named->count) {
    return named->peak[k - LIKELY];
  }
  return found >= 0 && found < model->peaks && model->peak[found].carried > SARGE_LEAST_CARRIED
             ? sarge_resonance_of(model, &model->peak[found])
             : (sarge_resonance){0, 0};
}

bool sarge_is_in_reach(const sarge_model *model, uint32_t set, double mass) {
  const uint32_t rest = sarge_all_of(model->n) ^ set;
  const double least = model->varying ? 0 : sarge_model_threshold(model, set);
  const double most = 1 - (model->varying ? 0 : sarge_model_threshold(model, rest));
  return !sarge_is_single(set) && (rest != 0 || model->hadrons) &&
         mass > fmax(least, 0x1p-20) * model->unit && mass < most * model->unit;
}

/* Not if it is out of reach, or was asked under an earlier number, or is strong in that set. */
static bool is_worth_asking(const sarge_search *search, const sarge_probe_source *source,
                            uint32_t set, int32_t k) {
  const sarge_model *model = source->model;
  const sarge_resonance peak = known_peak(search, source, k);
  bool worth = sarge_is_in_reach(model, set, peak.mass);
  if (k >= LIKELY && !sarge_lines_may_miss(search)) { /* they find a peak in any other set */
    const int32_t found = k - LIKELY - SARGE_MAX_PEAKS;
    return worth && found >= 0 && model->peak[found].set == set && peak.width <= NARROW * peak.mass;
  }
  for (int32_t earlier = 0; earlier < k && worth; earlier++) {
    worth = !sarge_same_resonance(peak, known_peak(search, source, earlier));
  }
  return worth &&
         (peak.width <= NARROW * peak.mass || sarge_lacks_peak(model, &(sarge_lead){set, peak}));
}

/* Particles that are known to be alike are checked again against the first of their kind. A calm
 * round can end a likeness but start none, or a pair that is only mostly alike would come and go.
 */
bool sarge_open_round_question(sarge_questions *questions, const sarge_probe_source *source,
                               sarge_inquiry *inquiry) {
  const sarge_model *model = source->model;
  const int32_t n = model->n;
  const int32_t number = questions->round.next % questions_in_round(n);
  questions->round.next = number + 1;
  questions->round.left--;
  if (number < n * n) {
    const int32_t i = number / n;
    const int32_t j = number % n;
    const bool is_first = (questions->leads.alike[i] & sarge_all_of(i)) == 0;
    if (i >= j || !is_first || model->mass[i] != model->mass[j]) {
      return false;
    }
    *inquiry = sarge_inquire_about_pair(
        model, 1U << i | 1U << j, questions->round.urgent || (questions->leads.alike[i] >> j & 1));
    return true;
  }
  const uint32_t set = (uint32_t)(number - n * n) & sarge_all_of(n);
  const int32_t k = (number - n * n) >> n;
  if (!is_worth_asking(&questions->search, source, set, k)) {
    return false;
  }
  *inquiry = sarge_inquire_about_peak(set, known_peak(&questions->search, source, k));
  return true;
}

static bool round_is_on(const sarge_questions *questions) {
  bool is_on = questions->round.left > 0;
  for (int32_t i = 0; i < questions->count; i++) {
    is_on = is_on || !questions->inquiry[i].of_search;
  }
  return is_on;
}

void sarge_start_round(sarge_questions *questions, int32_t n, bool urgent, double share) {
  sarge_round *round = &questions->round;
  if (questions->mean > 0 && questions->search.kind < SARGE_DROPS_TINY &&
      (urgent || !round_is_on(questions))) {
    *round = (sarge_round){urgent, true, share, round->left > 0 ? round->next : 0,
                           questions_in_round(n)};
  }
}

/* Likeness seldom changes, so the pairs wait for the next calm round. */
void sarge_ask_for_peaks(sarge_questions *questions, int32_t n, double share) {
  sarge_round *round = &questions->round;
  const bool was_open = !round->has_asked || (round->urgent && round->left > 0);
  sarge_start_round(questions, n, true, share);
  if (round->left > 0 && !was_open) {
    round->next = n * n;
    round->left -= n * n;
  }
}
