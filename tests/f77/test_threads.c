/* The Fortran 77 calls from plain threads. CI also runs this under the sanitizers for races and
 * for leaks. */
#include "f77/entry.h"
#include "physics.h"
#include "sarge.h"
#include "tally.h"

#include <pthread.h>
#include <stdio.h>
#include <unistd.h>

enum { THREADS = 4 };
#define S0 (100.0 / 3)

typedef struct {
  int32_t stream; /* negative: the thread does not seed */
  int32_t events;
  bool learns;
  double own_cut; /* if positive, it is set before every event */
  tally result;
  tally hinted; /* the calls before any fit or probe */
} task;

static void *work(void *argument) {
  static const int32_t n = 3;
  static const int32_t seed = 5;
  static const double et = 100;
  task *t = argument;
  if (t->stream >= 0) {
    sargeseed_(&seed, &t->stream);
  }
  for (int32_t i = 0; i < t->events; i++) {
    double p[12];
    double weight = 0;
    if (t->own_cut > 0) {
      sargecut_(&t->own_cut);
    }
    sarge_(&n, &et, no_masses, p, &weight);
    weight *= three_jet_integrand(p, t->own_cut > 0 ? t->own_cut : S0);
    tally_add(&t->result, weight);
    t->hinted = !t->learns || i < 200 ? t->result : t->hinted;
    if (t->learns) {
      sargelearn_(&weight);
    }
  }
  return NULL;
}

/* The main thread takes the first task if `with_main` is set. */
static void run_together(task *tasks, bool with_main) {
  pthread_t thread[THREADS];
  for (int32_t i = with_main; i < THREADS; i++) {
    REQUIRE(pthread_create(&thread[i], NULL, work, &tasks[i]) == 0);
  }
  if (with_main) {
    (void)work(&tasks[0]);
  }
  for (int32_t i = with_main; i < THREADS; i++) {
    REQUIRE(pthread_join(thread[i], NULL) == 0);
  }
}

static void run_copies(task model, task *tasks, bool with_main) {
  for (int32_t i = 0; i < THREADS; i++) {
    tasks[i] = model;
    tasks[i].stream = model.stream < 0 ? -1 : i;
  }
  run_together(tasks, with_main);
}

static void give_hints(void) {
  sargereset_();
  sargeseed_(&(int32_t){5}, &(int32_t){0});
  sargecut_(&(double){S0});
  sargepartons_(&(int32_t){3}, (int32_t[]){-11, 11}, (int32_t[]){2, -2, 21});
  sargeeffort_(&(int32_t){32});
}

static pthread_barrier_t turn;

static void *seed_first(void *argument) {
  task *t = argument;
  sargeseed_(&(int32_t){5}, &t->stream);
  (void)pthread_barrier_wait(&turn);
  (void)pthread_barrier_wait(&turn);
  t->stream = -1;
  return work(t);
}

/* This case runs before the main thread has made any call. */
static void a_thread_keeps_its_seed(void) {
  task early = {.stream = 1, .events = 100};
  task serial = early;
  pthread_t thread;
  REQUIRE(pthread_barrier_init(&turn, NULL, 2) == 0);
  REQUIRE(pthread_create(&thread, NULL, seed_first, &early) == 0);
  (void)pthread_barrier_wait(&turn);
  sargeseed_(&(int32_t){5}, &(int32_t){0});
  (void)pthread_barrier_wait(&turn);
  REQUIRE(pthread_join(thread, NULL) == 0 && pthread_barrier_destroy(&turn) == 0);
  (void)work(&serial);
  CHECK(early.result.sum == serial.result.sum);
}

/* Each thread has the events, and does the learning, that the main thread would with its stream. */
static void seeded_threads_are_reproducible(void) {
  task tasks[THREADS];
  give_hints();
  run_copies((task){.events = 4000, .learns = true}, tasks, false);
  for (int32_t i = 0; i < THREADS; i++) {
    task serial = {.stream = i, .events = 4000, .learns = true};
    give_hints();
    (void)work(&serial);
    CHECK(serial.result.sum == tasks[i].result.sum);
    CHECK_MEAN(serial.result, SIGMA);
  }
}

static void check_distinct(const task *tasks, int32_t count) {
  for (int32_t i = 0; i < count; i++) {
    CHECK_MEAN(tasks[i].result, SIGMA);
    CHECK_BELOW(relative_variance(tasks[i].hinted), 0.2); /* so the hints have reached it */
    for (int32_t j = 0; j < i; j++) {
      CHECK(tasks[i].result.sum != tasks[j].result.sum);
    }
  }
}

/* Also after a restart, which must not hand out the earlier substreams again. */
static void other_threads_get_substreams(void) {
  task tasks[3 * THREADS];
  char path[64];
  const uint32_t length =
      (uint32_t)snprintf(path, sizeof path, "threads-%ld.sarge", (long)getpid());
  give_hints();
  run_copies((task){.stream = -1, .events = 3000, .learns = true}, tasks, true);
  run_copies((task){.stream = -1, .events = 3000}, tasks + THREADS, true);
  sargesave_(path, length);
  give_hints();
  sargeload_(path, length);
  run_copies((task){.stream = -1, .events = 3000}, &tasks[THREADS + THREADS], true);
  check_distinct(tasks, 3 * THREADS);
  CHECK(remove(path) == 0);
}

static void learning_is_passed_on(void) {
  task tasks[THREADS];
  sargereset_();
  (void)work(&(task){.events = 3500, .learns = true});
  sargefreeze_();
  run_copies((task){.events = 3000, .learns = true}, tasks, true);
  for (int32_t i = 0; i < THREADS; i++) {
    CHECK_BELOW(relative_variance(tasks[i].result), 0.5); /* untaught, it is above 5 */
  }
}

/* The first quark goes forward in half of the cross section. */
static void *fill_bins(void *out) {
  double *result = out;
  int32_t trust = -1;
  for (int32_t i = 0; i < 20000; i++) {
    double p[12];
    double weight = 0;
    sarge_(&(int32_t){3}, &(double){100}, no_masses, p, &weight);
    weight *= result[0] * three_jet_integrand(p, S0);
    sargefill_(&(int32_t){1}, &(int32_t){p[2] > 0}, &weight);
  }
  sargebin_(&(int32_t){1}, &(int32_t){1}, &result[0], &result[1], &trust);
  return NULL;
}

static void each_thread_has_its_own_bins(void) {
  double result[2][2] = {{1, 0}, {3, 0}};
  pthread_t thread;
  give_hints();
  REQUIRE(pthread_create(&thread, NULL, fill_bins, result[1]) == 0);
  (void)fill_bins(result[0]);
  REQUIRE(pthread_join(thread, NULL) == 0);
  for (int32_t i = 0; i < 2; i++) {
    CHECK_NEAR(result[i][0], (0.5 + i) * SIGMA, MOST_SIGMAS * fmin(result[i][1], 0.03 * SIGMA));
  }
}

/* The worker's first collision is the main thread's, if it has the same axis and peaks. */
static void *collide(void *out) {
  double *values = out;
  sargeseed_(&(int32_t){3}, &(int32_t){0});
  sargehadron_(&(int32_t){2}, &(double){1000}, no_masses, values, values + 1, values + 3,
               values + 2);
  return NULL;
}

static void axis_and_peaks_are_passed_on(void) {
  double values[3][11];
  pthread_t thread;
  sargereset_();
  (void)collide(values[0]);
  sargeaxis_(&(int32_t){1});
  sargepeak_(&(double){300}, &(double){1});
  (void)collide(values[1]);
  REQUIRE(pthread_create(&thread, NULL, collide, values[2]) == 0 &&
          pthread_join(thread, NULL) == 0);
  CHECK(same_bits(values[1], values[2], 11) && values[0][2] != values[1][2]);
}

/* Leaves the pull of the thread's own result in place of its sum. */
static void *work_to_result(void *argument) {
  task *t = argument;
  double sigma = 0;
  double error = 0;
  int32_t trust = 0;
  (void)work(t);
  sargeresult_(&sigma, &error, &trust);
  t->result.sum = trust == SARGE_TRUSTED ? (sigma - SIGMA) / error : HUGE_VAL;
  return NULL;
}

static void threads_learn_side_by_side(void) {
  task tasks[THREADS];
  pthread_t thread[THREADS];
  sargereset_();
  for (int32_t i = 0; i < THREADS; i++) {
    tasks[i] = (task){.stream = i, .events = 8000, .learns = true};
    REQUIRE(pthread_create(&thread[i], NULL, work_to_result, &tasks[i]) == 0);
  }
  for (int32_t i = 0; i < THREADS; i++) {
    REQUIRE(pthread_join(thread[i], NULL) == 0);
    CHECK_NEAR(tasks[i].result.sum, 0, MOST_SIGMAS);
  }
}

/* The integral of 11 u^10, for which uniform numbers have the variance 4.8. */
static void *draw_numbers(void *out) {
  for (int32_t i = 0; i < 4000; i++) {
    double u = 0;
    double w = 0;
    sargedraw_(&(int32_t){1}, &u, &w);
    w *= 11 * pow(u, 10);
    sargelearn_(&w);
    tally_add(out, w);
  }
  return NULL;
}

static void learnt_variables_are_passed_on(void) {
  tally t[3] = {{0}};
  pthread_t thread[2];
  sargereset_();
  (void)draw_numbers(&t[2]);
  sargefreeze_();
  for (int32_t i = 0; i < 2; i++) {
    REQUIRE(pthread_create(&thread[i], NULL, draw_numbers, &t[i]) == 0);
  }
  for (int32_t i = 0; i < 2; i++) {
    REQUIRE(pthread_join(thread[i], NULL) == 0);
    CHECK_MEAN(t[i], 1);
    CHECK_BELOW(relative_variance(t[i]), 0.5);
  }
  CHECK(t[0].sum != t[1].sum);
}

/* Under the paper's method, another thread's cut would change the result. */
static void own_settings_stay_with_a_thread(void) {
  task tasks[THREADS];
  sargereset_();
  sargemethod_(&(int32_t){2});
  for (int32_t i = 0; i < THREADS; i++) {
    tasks[i] = (task){.stream = i, .events = 30000, .own_cut = 1e4 * three_jets[i].tau / 3};
  }
  run_together(tasks, true);
  for (int32_t i = 0; i < THREADS; i++) {
    task serial = {.stream = i, .events = 30000, .own_cut = tasks[i].own_cut};
    (void)work(&serial);
    CHECK(serial.result.sum == tasks[i].result.sum);
    CHECK_MEAN(tasks[i].result, three_jets[i].sigma);
  }
}

/* A reset forgets the hints, and does not rewind the stream. */
static void reset(void) {
  task before = {.stream = 0, .events = 3000};
  task after = {.stream = -1, .events = 3000};
  sargereset_();
  (void)work(&before);
  give_hints();
  (void)work(&(task){.stream = -1, .events = 1500, .learns = true});
  sargereset_();
  (void)work(&after);
  CHECK(after.result.sum != before.result.sum);
  after = (task){.stream = 0, .events = 3000};
  (void)work(&after);
  CHECK(after.result.sum == before.result.sum);
}

static void call_process(int32_t process, int32_t calls, tally *weights) {
  for (int32_t i = 0; i < calls; i++) {
    double p[12];
    double weight = 0;
    sargeprocess_(&process);
    sarge_(&(int32_t){3}, &(double){1}, no_masses, p, &weight);
    if (weights != NULL) {
      sargelearn_(&weight);
      tally_add(weights, weight);
    }
  }
}

/* The last of them share a pool. That has something to pass on to other threads before most of
 * those that have a place. */
static void more_processes_than_places(void) {
  enum { PROCESSES = 300, PLACES = 256, CALLS = 1000 };
  tally weights = {0};
  sargereset_();
  sargeseed_(&(int32_t){5}, &(int32_t){0});
  for (int32_t process = 0; process < PROCESSES; process++) {
    call_process(process, 1, NULL);
  }
  call_process(PROCESSES - 1, CALLS, &weights);
  for (int32_t process = 0; process < PLACES; process++) {
    call_process(process, process % (PLACES - 1) == 0 ? CALLS : 1, &weights);
  }
  CHECK_NEAR(mean_of(weights), TWO_PI * TWO_PI / 32, MOST_SIGMAS * error_of(weights));
}

TEST_MAIN(CASE(a_thread_keeps_its_seed), CASE(seeded_threads_are_reproducible),
          CASE(other_threads_get_substreams), CASE(learning_is_passed_on),
          CASE(axis_and_peaks_are_passed_on), CASE(threads_learn_side_by_side),
          CASE(learnt_variables_are_passed_on), CASE(own_settings_stay_with_a_thread),
          CASE(each_thread_has_its_own_bins), CASE(more_processes_than_places), CASE(reset))
