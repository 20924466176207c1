/* Fits the trees by expectation-maximisation. Events are drawn in proportion to their
 * contributions, and for each a tree in proportion to its share of the density. The rules and
 * tables then follow what those trees have used. */
#include "fit/stages.h"

#include "arithmetic/random.h"
#include "base/stream.h"
#include "fit/counts.h"
#include "kernel/trees/collision_root.h"
#include "model/moves.h"
#include "model/trees.h"

#include <stdlib.h>

/* Rules that were pruned get this share back for the fit. */
#define SPREAD 0.01
/* Each node holds on to its probabilities as if by this many events. With fewer, the first handful
 * can settle on a poor tree, and the better ones then get no draws to shape their tables. */
#define RULE_PRIOR 20
/* A new peak may need several rules at once that no tree has used. So those that fit the known
 * peaks get this share. */
#define GUIDED 0.2
/* The last rounds go without, so that those among them which do not serve can fade. */
#define UNGUIDED_ROUNDS 3
/* An event that is drawn more often than this gets no more trees, but heavier ones. */
#define MOST_TREES 4
/* Of the events that are drawn, one in this many is joined by a copy that shows what probes have
 * found. So the trees give that a share, until drawn events have measured it. */
#define PER_GUESS 5
/* A faint peak has so few events that its rules and tables would come to fit those alone. So it is
 * backed by light copies of others, which add as much as it carries, up to this share. They are as
 * many as one event in PER_BACKING, and no more than MOST_BACKED peaks get them. */
#define MOST_BACKING 0.01
#define LEAST_BACKED 0.001
#define PER_BACKING 12
#define MOST_BACKED 8
/* A confirmed peak gets at least this backing. Else a fit that draws none of its few events would
 * end them. It is given this many fits to show what it carries, and any other peak the second
 * number. */
#define RESERVED_SHARE 0.003
#define CONFIRMED_FITS 6
#define TRIAL_FITS 3

typedef struct {
  sarge_fit_data *data;
  int32_t count;
  sarge_event_group *group;
  double *copies;
  double backing[SARGE_MAX_FOUND]; /* the share that each peak has got in this way */
  double each;                     /* the weight of a copy */
  double total;                    /* the effective number of events */
  vrandom random;

  /* For one round. */
  const sarge_trees *trees;
  sarge_tree_trace *trace;
  double *rule_draws;
  double mirror_draws[2];
  sarge_counts *counts[SARGE_SETS][SARGE_TABLES_PER_SET];
} tree_fit;

static void copy_event(int32_t n, const sarge_event_group *from, int32_t event,
                       sarge_event_group *to, int32_t place) {
  from += event / SARGE_GROUP;
  to += place / SARGE_GROUP;
  event %= SARGE_GROUP;
  place %= SARGE_GROUP;
  to->collider[place] = from->collider[event];
  for (int32_t i = 0; i < n; i++) {
    to->particle[i].plus[place] = from->particle[i].plus[event];
    to->particle[i].minus[place] = from->particle[i].minus[event];
    to->particle[i].px[place] = from->particle[i].px[event];
    to->particle[i].py[place] = from->particle[i].py[event];
    to->particle[i].mass[place] = from->particle[i].mass[event];
  }
}

static void add_guess(tree_fit *f, const sarge_past_event *guess, double copies) {
  f->copies[f->count] = copies;
  sarge_place_event(f->data->model, guess, f->group, f->count++);
}

/* Adds a copy of the event that is moved onto the peak. False if there can be none. */
static bool add_guess_on_peak(tree_fit *f, sarge_set_peak peak, int32_t event, double copies) {
  sarge_past_event guess;
  sarge_copy_event(f->data->model->n, sarge_past_of(f->data, event), &guess);
  const bool is_moved = sarge_move_onto_peak(f->data->model, peak, (uint64_t)event, &guess);
  if (is_moved) {
    add_guess(f, &guess, copies);
  }
  return is_moved;
}

static void add_exchanged_guess(tree_fit *f, uint32_t pair, int32_t event, double copies) {
  sarge_past_event guess;
  sarge_copy_event(f->data->model->n, sarge_past_of(f->data, event), &guess);
  sarge_exchange(pair, &guess);
  add_guess(f, &guess, copies);
}

/* `drawn` has the numbers of the events so far. */
static void add_guesses(tree_fit *f, const int32_t *drawn) {
  const sarge_model *model = f->data->model;
  const sarge_confirmed *confirmed = f->data->request->confirmed;
  const int32_t count = f->count;
  for (int32_t k = PER_GUESS - 1; k < count && sarge_count_confirmed(confirmed) > 0;
       k += PER_GUESS) {
    const int32_t turn = k / PER_GUESS % sarge_count_confirmed(confirmed);
    if (turn < confirmed->peaks) {
      (void)add_guess_on_peak(f, confirmed->peak[turn], drawn[k], f->copies[k]);
    } else {
      add_exchanged_guess(f, confirmed->pair[turn - confirmed->peaks], drawn[k], f->copies[k]);
    }
  }
  for (int32_t i = 0, backed = 0; i < model->peaks && backed < MOST_BACKED; i++) {
    const sarge_peak *peak = &model->peak[i];
    const bool is_faint = peak->age > 0 && peak->carried < SARGE_FAINT_PEAK;
    if (peak->confirmed ? is_faint || peak->age == 0 : is_faint && peak->carried > LEAST_BACKED) {
      const double lightness =
          PER_BACKING * fmin(fmax(peak->carried, peak->confirmed * RESERVED_SHARE), MOST_BACKING);
      for (int32_t k = PER_BACKING - ++backed; k < count; k += PER_BACKING) {
        const double copies = lightness * f->copies[k];
        f->backing[i] += add_guess_on_peak(f, sarge_set_peak_of(model, peak), drawn[k], copies)
                             ? copies * f->each / f->total
                             : 0;
      }
    }
  }
}

/* Systematic resampling. The sum over all trees triples in cost with each particle. */
static void draw_events(tree_fit *f) {
  sarge_fit_data *data = f->data;
  const int32_t n = data->model->n;
  double *weight = SARGE_TAKE(data, double, data->recent);
  double sum = 0;
  double squares = 0;
  for (int32_t i = 0; i < data->recent; i++) {
    weight[i] = sarge_is_held_back(data, i) ? 0 : data->softened[i];
    sum += weight[i];
    squares += weight[i] * weight[i];
  }
  const double effective = sum * sum / squares;
  const double draws =
      fmin(300 + fmin(1.5 * effective, 400 + data->request->affordable), n <= 6 ? 4000 : 2000);
  f->total = fmin(effective, draws);
  f->each = f->total / draws;
  const int32_t most = (int32_t)fmin(data->count, draws + 1); /* and at most as many guesses */
  f->group = SARGE_TAKE(data, sarge_event_group, 2 * ((most + SARGE_GROUP - 1) / SARGE_GROUP));
  f->copies = SARGE_TAKE(data, double, 2 * most);
  int32_t *drawn = SARGE_TAKE(data, int32_t, most);
  double due = 0.5;
  for (int32_t i = 0; i < data->recent; i++) {
    due += weight[i] * draws / sum;
    if (due >= 1) {
      f->copies[f->count] = (int32_t)due;
      due -= (int32_t)due;
      drawn[f->count] = i;
      copy_event(n, data->group, i, f->group, f->count++);
    }
  }
  add_guesses(f, drawn);
  for (int32_t place = f->count; place % SARGE_GROUP != 0; place++) {
    copy_event(n, f->group, 0, f->group, place);
  }
}

/* The tables of a hadron collision are of fractions, and a small mass of it is no edge. */
static double least_in_reach(const sarge_fit_data *data, uint32_t set, int32_t kind) {
  const double least = scalar_exp2(-data->model->edges.reach);
  const bool is_whole = set == sarge_all_of(data->model->n);
  return is_whole && kind == SARGE_BEAM ? 0
         : is_whole || set == 0         ? least
                                        : least * data->typical_s;
}

static sarge_counts *counts_for(tree_fit *f, uint32_t set, int32_t kind) {
  if (f->counts[set][kind] == NULL) {
    f->counts[set][kind] = SARGE_TAKE(f->data, sarge_counts, 1);
    sarge_start_counts(f->data->model, set, kind, f->counts[set][kind]);
    f->counts[set][kind]->level_below = least_in_reach(f->data, set, kind);
  }
  return f->counts[set][kind];
}

static void count_mass(tree_fit *f, int32_t lane, uint32_t set, int32_t kind, double parent,
                       double taken, double weight) {
  const vreal m = v_splat(f->trace->set[set].threshold[lane]);
  const double shift = table_shift(f->trees, set, m)[0];
  const double room = mass_room(v_splat(parent), v_splat(taken), m)[0];
  sarge_count_draw(counts_for(f, set, kind), shift, shift + f->trace->set[set].excess[lane],
                   shift + room, weight);
}

static void count_transfer(tree_fit *f, int32_t lane, const sarge_rule *rule, double weight) {
  const sarge_tree_trace *trace = f->trace;
  const uint32_t toward = rule->set[rule->toward_beam];
  const uint32_t parent = rule->set[0] | rule->set[1];
  const vreal mass = v_splat(trace->set[toward].mass[lane]);
  const vreal sisters_mass = v_splat(trace->set[parent ^ toward].mass[lane]);
  const vsplitting splitting =
      splitting_of(v_splat(trace->set[parent].mass[lane]), mass, sisters_mass);
  const vreal reach = v_splat(trace->set[parent].minus[lane] * trace->plus[lane]);
  const vtransfer t = transfer_range(f->trees, toward, &splitting, 0, reach, mass, sisters_mass);
  sarge_count_draw(counts_for(f, toward, SARGE_TRANSFER), t.range.low[0],
                   trace->set[toward].transfer[lane] - t.shift[0], t.range.high[0], weight);
}

static int32_t draw_rule(tree_fit *f, int32_t lane, uint32_t set, int32_t kind) {
  const int32_t first = f->trees->first_rule[set];
  const int32_t end = f->trees->first_rule[set + 1];
  double total = 0;
  for (int32_t r = first; r < end; r++) {
    total += (f->trees->rule[r].parent_kind == kind) * f->trace->term[r][lane];
  }
  double left = total * random_uniform(&f->random)[0];
  int32_t r = first;
  for (; r < end - 1 && (f->trees->rule[r].parent_kind != kind || left >= f->trace->term[r][lane]);
       r++) {
    left -= (f->trees->rule[r].parent_kind == kind) * f->trace->term[r][lane];
  }
  return r;
}

static void count_tree(tree_fit *f, int32_t lane, uint32_t set, int32_t kind, double weight) {
  const int32_t r = draw_rule(f, lane, set, kind);
  const sarge_rule *rule = &f->trees->rule[r];
  f->rule_draws[r] += weight;
  if (rule->toward_beam != SARGE_ISOTROPIC) {
    count_transfer(f, lane, rule, weight);
  }
  for (int32_t child = 0; child < 2 && !sarge_is_single(rule->set[child]); child++) {
    const uint32_t sister = rule->set[1 - child];
    const double taken =
        child == 0 ? f->trace->set[sister].threshold[lane] : f->trace->set[sister].mass[lane];
    count_mass(f, lane, rule->set[child], rule->kind[child], f->trace->set[set].mass[lane], taken,
               weight);
    count_tree(f, lane, rule->set[child], rule->kind[child], weight);
  }
}

/* A table and its mirror share the event in proportion to their densities. */
static void count_collision(tree_fit *f, int32_t lane, double collider, double weight) {
  const uint32_t all = sarge_all_of(f->trees->n);
  const vreal m = v_splat(f->trace->set[all].threshold[lane]);
  const double excess = f->trace->set[all].excess[lane];
  const vreal share = rapidity_share(v_splat(f->trace->plus[lane]),
                                     v_splat(f->trace->set[all].minus[lane]), v_splat(collider));
  const vcollision c = collision_densities(f->trees, m, v_splat(excess), v_splat(collider), share);
  const double mirrored[2] = {weight * c.mass[1][0] / (c.mass[0][0] + c.mass[1][0]),
                              weight * c.share[1][0] / (c.share[0][0] + c.share[1][0])};
  const double room = mass_room(v_splat(collider), v_splat(0), m)[0];
  count_mass(f, lane, all, SARGE_BEAM, collider, 0, fmax(weight - mirrored[0], 0));
  sarge_count_draw(counts_for(f, 0, SARGE_BEAM), 0, fmax(room - excess, 0) / (collider * collider),
                   room / (collider * collider), mirrored[0]);
  sarge_count_draw(counts_for(f, all, SARGE_TRANSFER), 0, share[0], 1,
                   fmax(weight - mirrored[1], 0));
  sarge_count_draw(counts_for(f, 0, SARGE_TRANSFER), 0, 1 - share[0], 1, mirrored[1]);
  f->mirror_draws[0] += mirrored[0];
  f->mirror_draws[1] += mirrored[1];
}

static void count_event(tree_fit *f, int32_t event) {
  const uint32_t all = sarge_all_of(f->trees->n);
  const int32_t lane = event % SARGE_GROUP;
  const double weight = f->each * f->copies[event];
  const int32_t trees = (int32_t)fmin(fmax(f->copies[event], 1), MOST_TREES);
  for (int32_t i = 0; i < trees; i++) {
    count_tree(f, lane, all, SARGE_BEAM, weight / trees);
  }
  if (f->trees->hadrons) {
    count_collision(f, lane, f->group[event / SARGE_GROUP].collider[lane], weight);
  }
}

static void update_rules(const tree_fit *f, uint32_t set) {
  const sarge_rule *rule = f->trees->rule;
  float *probability = sarge_probabilities(f->data->model);
  double draws[2] = {0, 0};
  double old[2] = {0, 0};
  for (int32_t r = f->trees->first_rule[set]; r < f->trees->first_rule[set + 1]; r++) {
    draws[rule[r].parent_kind] += f->rule_draws[r];
    old[rule[r].parent_kind] += (double)probability[r];
  }
  for (int32_t r = f->trees->first_rule[set]; r < f->trees->first_rule[set + 1]; r++) {
    const int32_t kind = rule[r].parent_kind;
    probability[r] = (float)sarge_within_density(
        (f->rule_draws[r] + RULE_PRIOR * (double)probability[r] / old[kind]) /
        (draws[kind] + RULE_PRIOR));
  }
}

static bool run_round(tree_fit *f, bool guided) {
  sarge_fit_data *data = f->data;
  sarge_model *model = data->model;
  char *const mark = data->scratch;
  sarge_trees *trees = sarge_make_trees(
      model, (sarge_tree_options){.spread = SPREAD, .guided = guided ? GUIDED : 0});
  if (trees == NULL) {
    return false;
  }
  f->trees = trees;
  memset(f->counts, 0, sizeof f->counts);
  memset(f->rule_draws, 0, sizeof(double) * (size_t)model->rules);
  for (int32_t event = 0; event < f->count; event++) {
    double density[SARGE_GROUP];
    if (event % SARGE_GROUP == 0) {
      data->kernel->trees(&f->group[event / SARGE_GROUP], trees, &data->request->sampler->paths,
                          density, f->trace);
    }
    count_event(f, event);
  }
  for (int32_t k = 0; k < 2 && model->hadrons; k++) {
    model->mirrored[k] = fmin((f->mirror_draws[k] + 2 * model->mirrored[k]) / (f->total + 2), 1);
    f->mirror_draws[k] = 0;
  }
  for (uint32_t set = 0; set <= sarge_all_of(model->n); set++) {
    update_rules(f, set);
    sarge_update_set(model, set, f->counts[set], f->total);
  }
  free(trees);
  data->scratch = mark;
  return true;
}

/* A peak goes once it has had time to show that it carries nothing, or is no more than a bump. */
static bool is_spent(sarge_model *model, const sarge_peak *peak) {
  double height = 0;
  for (int32_t kind = SARGE_DECAY; kind <= SARGE_BEAM; kind++) {
    sarge_bins bins;
    sarge_fill_bins(model, peak->set, kind, &bins);
    const int32_t b = sarge_bin_of(&bins, peak->centre - bins.shift);
    const float smooth = sarge_histogram_of(model, peak->set, kind)->density[bins.grid_bin[b]];
    height = fmax(height, bins.density[b] / (double)smooth);
  }
  return peak->age >= (peak->confirmed ? CONFIRMED_FITS : TRIAL_FITS) &&
         (peak->carried < 2e-4 || height < 1.5 || peak->width > 0.25 * peak->centre);
}

/* Two peaks that have drifted together become one. */
static bool joins_another(sarge_model *model, const sarge_peak *peak) {
  for (sarge_peak *other = model->peak; other < model->peak + model->peaks; other++) {
    if (other != peak && other->carried >= peak->carried && sarge_same_peak(peak, other)) {
      for (int32_t kind = SARGE_DECAY; kind <= SARGE_BEAM; kind++) {
        other->area[kind] = sarge_within_density(other->area[kind] + peak->area[kind]);
      }
      other->confirmed = other->confirmed || peak->confirmed;
      return true;
    }
  }
  return false;
}

bool sarge_fit_trees(sarge_fit_data *data, int32_t rounds) {
  static const uint64_t key[SARGE_KEY_WORDS] = {0, 0, 0, SARGE_FOR_FIT};
  sarge_model *model = data->model;
  char *const mark = data->scratch;
  for (int32_t i = 0; i < model->peaks; i++) {
    if (is_spent(model, &model->peak[i]) || joins_another(model, &model->peak[i])) {
      model->peak[i--] = model->peak[--model->peaks];
    }
  }
  tree_fit f = {.data = data};
  f.random = random_start(key, (uint64_t)data->request->calls + (vbits){0}, (vbits){0});
  f.trace = SARGE_TAKE(data, sarge_tree_trace, 1);
  f.trace->term = sarge_take(data, (size_t)model->rules, sizeof *f.trace->term);
  f.rule_draws = SARGE_TAKE(data, double, model->rules);
  draw_events(&f);
  bool done = true;
  for (int32_t round = 0; round < rounds && done; round++) {
    done = run_round(&f, model->peaks > 0 && rounds - round > UNGUIDED_ROUNDS);
  }
  for (int32_t i = 0; i < model->peaks; i++) {
    model->peak[i].carried = fmax(model->peak[i].carried - f.backing[i], 0);
  }
  data->scratch = mark;
  return done;
}
