/* The library as a guest in somebody's program: its registers, its sums, its files and its jobs. */
#include "api/generator.h"
#include "toy.h"

#include <dirent.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

/* ---- Vector registers ---- */

static int32_t dirty_looks;

#ifdef __x86_64__
#include <cpuid.h>

static bool can_look_at_registers(void) {
  unsigned r[4] = {0};
  __cpuid_count(0xD, 1, r[0], r[1], r[2], r[3]);
  return __builtin_cpu_supports("avx2") && (r[0] & 4) != 0;
}

static void look_at_registers(void) {
  enum { UPPER_HALVES = 0x44 };
  uint32_t low = 0;
  uint32_t high = 0;
  __asm__ volatile("xgetbv" : "=a"(low), "=d"(high) : "c"(1));
  dirty_looks += (low & UPPER_HALVES) != 0;
}
#else
static bool can_look_at_registers(void) { return false; }
static void look_at_registers(void) {}
#endif

static double looking_uniform(void *state) {
  look_at_registers();
  return park_miller(state);
}

static void look_after_calls(sarge_generator *generator, int32_t n, bool hadrons, int32_t calls) {
  for (int32_t i = 0; i < calls; i++) {
    double p[4 * 4];
    double x[2];
    double weight = 0;
    OK(hadrons ? sarge_hadron_event(generator, n, 1, no_masses, x, p, &weight)
               : sarge_event(generator, n, 1, no_masses, p, &weight));
    look_at_registers();
    OK(sarge_learn(generator, weight * peaked_integrand(n, 1, p)));
    look_at_registers();
  }
}

static void registers_are_left_clean(void) {
  for (int32_t rank = 0; sarge_kernel_by_rank(rank) != NULL && can_look_at_registers(); rank++) {
    for (int32_t kind = 0; kind < 8; kind++) {
      int64_t state = 1;
      sarge_generator *generator = new_generator(1);
      generator->sampler.kernel = sarge_kernel_by_rank(rank);
      context("%s, kind %d", generator->sampler.kernel->name, kind);
      sarge_set_random(generator, kind % 2 ? looking_uniform : NULL, &state);
      OK(sarge_set_cut(generator, 1e-3));
      OK(sarge_set_method(generator, kind < 4 ? SARGE_METHOD_SELECT : kind / 2 - 1));
      OK(sarge_set_cost(generator, kind == 0 ? 4e-4 : 0));
      dirty_looks = 0;
      look_after_calls(generator, 4, kind / 2 == 1, kind == 0 ? 4000 : 1500);
      CHECK(dirty_looks == 0);
      sarge_destroy(generator);
    }
  }
}

/* ---- Probes ---- */

/* Their squares fit in single precision, and they pass a guard against weights below 1e-16. */
static void probes_are_heavy_on_smooth_integrands(void) {
  for (uint64_t seed = 1; seed <= 3; seed++) {
    sarge_generator *generator = new_generator(seed);
    int32_t probes = 0;
    OK(sarge_set_cost(generator, 1e-6));
    for (int32_t i = 0; i < 5000; i++) {
      momentum p[3];
      const double weight = toy_event(generator, p);
      probes += was_probe(generator);
      REQUIRE(CHECK(weight > 1e-16 && was_probe(generator) == (weight < 1e-6)));
      OK(sarge_learn(generator, weight * (0.5 + toy_slope(p))));
    }
    CHECK(probes > 500);
    sarge_destroy(generator);
  }
}

/* All probes together, some of which stand on a peak that the target lacks, give less than a
 * hundredth of one ordinary call. */
static void probes_add_nothing_to_a_sum(void) {
  static const double widths[] = {1e-3, 1e-5, 1e-7, 1e-9, 1e-11};
  for (int32_t k = 0; k < 2 * COUNT(widths); k++) {
    const double width = widths[k / 2];
    sarge_generator *generator = new_generator(10 + (uint64_t)k);
    double of_probes = 0;
    context("width %g, named %d", width, k % 2);
    OK(sarge_set_cost(generator, 1e-6));
    OK(k % 2 ? sarge_add_peak(generator, 0.4, width) : SARGE_OK);
    for (int32_t i = 0; i < 12000; i++) {
      momentum p[3];
      const double weight = toy_event(generator, p);
      const double w = weight * (toy_slope(p) + toy_peak(p, 5, 0.4, width)) / 2;
      of_probes += was_probe(generator) ? w : 0;
      OK(sarge_learn(generator, w));
    }
    CHECK_BETWEEN(of_probes, 1e-12, 0.01);
    CHECK((width < 1e-8 && k % 2 == 0) || is_right(toy_result_of(generator), 1));
    sarge_destroy(generator);
  }
}

/* ---- Feedback that is not finite ---- */

/* The integrand fails where the first particle's cosine is above the limit. */
static toy_result run_with_failures(sarge_generator *generator, double limit, bool in_batches) {
  enum { BATCH = 50 };
  momentum p[BATCH][3];
  double weight[BATCH];
  double w[BATCH];
  const int32_t bins[BATCH] = {0};
  OK(sarge_set_cost(generator, 1e-6));
  for (int32_t i = 0; i < 30000; i++) {
    const int32_t k = i % BATCH;
    weight[k] = toy_event(generator, p[k]);
    w[k] = p[k][0][2] <= limit * p[k][0][3] ? weight[k] * toy_slope(p[k])
           : i % 2                          ? (double)NAN
                                            : -HUGE_VAL;
    if (!in_batches) {
      OK(sarge_learn(generator, w[k]));
      OK(sarge_fill(generator, 1, 0, w[k]));
    } else if (k == BATCH - 1) {
      OK(sarge_learn_batch(generator, BATCH, 3, no_masses, p[0][0], weight, w));
      OK(sarge_fill_batch(generator, BATCH, 1, bins, w));
    }
  }
  return toy_result_of(generator);
}

static void failures_count_as_zero_and_are_flagged(void) {
  for (int32_t k = 0; k < 4; k++) {
    const bool matter = k / 2;
    const double limit = matter ? 0.9 : 0.99997;
    sarge_generator *generator = new_generator(20 + (uint64_t)k);
    toy_result bin = {0, 0, -1};
    context("case %d", k);
    const toy_result r = run_with_failures(generator, limit, k % 2);
    OK(sarge_bin(generator, 1, 0, &bin.sigma, &bin.error, &bin.trust));
    CHECK(is_right(r, (1 + limit) / 2) && bin.sigma == r.sigma);
    CHECK(r.trust == (matter ? SARGE_UNCHECKED : SARGE_TRUSTED) && bin.trust == r.trust);
    CHECK(toy_reports(generator, "not finite") && toy_reports(generator, "the momenta were ("));
    OK(sarge_save(generator, "failures.sarge"));
    OK(sarge_load(generator, "failures.sarge"));
    CHECK(toy_result_of(generator).trust == r.trust && remove("failures.sarge") == 0);
    sarge_destroy(generator);
  }
}

/* A counter-event alone would be far too large. */
static void a_failure_voids_its_whole_event(void) {
  sarge_generator *generator = new_generator(1);
  double kept = 1;
  OK(sarge_set_method(generator, SARGE_METHOD_FLAT));
  for (int32_t i = 0; i <= 1000; i++) {
    momentum p[3];
    (void)toy_event(generator, p);
    OK(sarge_learn(generator, i == 500 ? (double)NAN : 1e6 + 1));
    OK(sarge_learn(generator, -1e6));
  }
  CHECK_NEAR(toy_result_of(generator).sigma, 0.999, 1e-12);
  OK(sarge_keep(generator, HUGE_VAL, &kept));
  CHECK(kept == 0);
  sarge_destroy(generator);
}

static void a_probe_that_fails_is_no_answer(void) {
  sarge_generator *generator = new_generator(1);
  int32_t probes = 0;
  for (int32_t i = 0; i < 12000; i++) {
    momentum p[3];
    const double weight = toy_event(generator, p);
    const bool fails = was_probe(generator) && ++probes > 100 && probes % 20 == 0;
    OK(sarge_learn(generator, fails ? (double)NAN : weight * toy_slope(p)));
  }
  CHECK(probes > 200 && is_sound(toy_result_of(generator), 1) && !toy_reports(generator, "finite"));
  sarge_destroy(generator);
}

/* ---- Jobs ---- */

/* Its result after 600 more calls. A seed of 0 is not given. */
static toy_result job_from_file(uint64_t before, uint64_t after) {
  sarge_generator *generator = new_generator(before);
  OK(sarge_load(generator, "jobs.sarge"));
  if (after > 0) {
    sarge_seed(generator, after, 0);
  }
  toy_calls(generator, 600, 1);
  CHECK(toy_reports(generator, "from the last 599 calls") == ((after > 0 ? after : before) != 7));
  const toy_result r = toy_result_of(generator);
  sarge_destroy(generator);
  return r;
}

static void only_the_writer_resumes(void) {
  sarge_generator *generator = new_generator(7);
  toy_calls(generator, 8000, 1);
  OK(sarge_save(generator, "jobs.sarge"));
  toy_calls(generator, 600, 1);
  const double unbroken = toy_result_of(generator).sigma;
  CHECK(job_from_file(7, 0).sigma == unbroken && job_from_file(1, 7).sigma == unbroken);
  const double other = job_from_file(8, 0).sigma;
  CHECK(other != unbroken && other == job_from_file(7, 8).sigma &&
        other != job_from_file(9, 0).sigma);
  CHECK(remove("jobs.sarge") == 0);
  sarge_destroy(generator);
}

/* ---- Files ---- */

static int32_t files_in(const char *directory) {
  DIR *listing = opendir(directory);
  int32_t count = -2;
  REQUIRE(listing != NULL);
  while (readdir(listing) != NULL) { // NOLINT(concurrency-mt-unsafe): the listing is this thread's
    count++;
  }
  REQUIRE(closedir(listing) == 0);
  return count;
}

/* A request to end leaves nothing, and the next save removes what a kill has left. */
static void killed_saves_leave_no_litter(void) {
  char directory[] = "kills-XXXXXX";
  char path[64];
  sarge_generator *generator = new_generator(1);
  REQUIRE(mkdtemp(directory) != NULL);
  (void)snprintf(path, sizeof path, "%s/state", directory);
  toy_calls(generator, 600, 1);
  for (int32_t i = 0; i < 30; i++) {
    OK(sarge_save(generator, path));
    CHECK(files_in(directory) == 1);
    const pid_t child = fork();
    while (child == 0) {
      OK(sarge_save(generator, path));
    }
    REQUIRE(child > 0 && nanosleep(&(struct timespec){0, 3000000 + 137000 * i}, NULL) == 0);
    REQUIRE(kill(child, i % 2 ? SIGTERM : SIGKILL) == 0 && waitpid(child, NULL, 0) == child);
    CHECK(i % 2 == 0 || files_in(directory) == 1);
    OK(sarge_load(generator, path));
  }
  CHECK(remove(path) == 0 && rmdir(directory) == 0);
  sarge_destroy(generator);
}

static void *save_often(void *path) {
  sarge_generator *generator = new_generator(1);
  for (int32_t i = 0; i < 30; i++) {
    OK(sarge_save(generator, path));
    OK(sarge_load(generator, path));
  }
  sarge_destroy(generator);
  return NULL;
}

static void racing_saves_all_succeed(void) {
  char path[] = "race.sarge";
  pthread_t thread[4];
  for (int32_t i = 0; i < COUNT(thread); i++) {
    REQUIRE(pthread_create(&thread[i], NULL, save_often, path) == 0);
  }
  for (int32_t i = 0; i < COUNT(thread); i++) {
    REQUIRE(pthread_join(thread[i], NULL) == 0);
  }
  CHECK(remove(path) == 0);
}

static void a_read_only_file_stays(void) {
  sarge_generator *generator = new_generator(1);
  struct stat found;
  const int file = open("read_only", O_WRONLY | O_CREAT, 0444);
  REQUIRE(file >= 0 && close(file) == 0);
  CHECK(sarge_save(generator, "read_only") == SARGE_BAD_FILE);
  CHECK(sarge_write_bins(generator, "read_only") == SARGE_BAD_FILE);
  CHECK(stat("read_only", &found) == 0 && found.st_size == 0 && remove("read_only") == 0);
  sarge_destroy(generator);
}

TEST_MAIN(CASE(registers_are_left_clean), CASE(probes_are_heavy_on_smooth_integrands),
          CASE(probes_add_nothing_to_a_sum), CASE(failures_count_as_zero_and_are_flagged),
          CASE(a_failure_voids_its_whole_event), CASE(a_probe_that_fails_is_no_answer),
          CASE(only_the_writer_resumes), CASE(killed_saves_leave_no_litter),
          CASE(racing_saves_all_succeed), CASE(a_read_only_file_stays))
