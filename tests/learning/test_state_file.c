/* Saving and loading. */
#include "api/generator.h"
#include "physics.h"
#include "process_run.h"
#include "scenario.h"
#include "state/state_format.h"
#include "zoo.h"

#include <fenv.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#define VERSION_1 TEST_DATA_DIRECTORY "/version1.sarge"
#define VERSION_2 TEST_DATA_DIRECTORY "/version2.sarge"

static char path[64];

typedef struct {
  size_t size;
  uint8_t byte[1 << 20];
} contents;

static void use_own_path(void) {
  (void)snprintf(path, sizeof path, "state-%ld.sarge", (long)getpid());
}

static void read_file(const char *name, contents *c) {
  FILE *file = fopen(name, "rb");
  REQUIRE(file != NULL);
  c->size = fread(c->byte, 1, sizeof c->byte, file);
  REQUIRE(feof(file) && fclose(file) == 0);
}

static void write_file(const contents *c) {
  (void)remove(path); /* rewriting a file in place makes some file systems wait for the disk */
  FILE *file = fopen(path, "wb");
  REQUIRE(file != NULL && fwrite(c->byte, 1, c->size, file) == c->size && fclose(file) == 0);
}

static bool file_equals(const contents *expected) {
  static contents found;
  read_file(path, &found);
  return found.size == expected->size && memcmp(found.byte, expected->byte, found.size) == 0;
}

/* Events that fail the cut give no feedback, and some saves fall between an event and its own. */
static void resumes_the_same_events(void) {
  process_run unbroken = start_run(find_reference("qqg", 0.1), 1);
  process_run resumed = start_run(unbroken.row, 1);
  use_own_path();
  for (int32_t i = 0; i < 35000; i++) {
    const double expected = integrate(&unbroken, 1, true).sum;
    const double contribution = next_contribution(&resumed);
    REQUIRE(same_bits(resumed.p, unbroken.p, 12) && contribution == expected);
    for (int32_t fed = 0; fed < 2; fed++) {
      if ((i < 4 || abs(i - 503) < 8 || i % 6007 == 0) && i % 2 == fed) {
        OK(sarge_save(resumed.generator, path));
        sarge_destroy(resumed.generator);
        resumed.generator = new_generator(1);
        CHECK(sarge_load(resumed.generator, path) == SARGE_OK);
      }
      OK(fed == 0 && contribution > 0 ? sarge_learn(resumed.generator, contribution) : SARGE_OK);
    }
  }
  end_run(&unbroken);
  end_run(&resumed);
  CHECK(remove(path) == 0);
}

/* The file comes from 3200 calls for qqg at tau = 0.01, with no hints and seed 1. Untaught, the
 * variance is above 5. */
static void version_1_opens_whole(void) {
  process_run run = start_run(find_reference("qqg", 0.01), 0);
  use_own_path();
  OK(sarge_load(run.generator, VERSION_1));
  sarge_seed(run.generator, 1, 0);
  CHECK(run.generator->stream.next == 3200);
  OK(sarge_save(run.generator, path));

  double first[2];
  for (uint64_t job = 0; job < 2; job++) {
    OK(sarge_load(run.generator, job == 0 ? VERSION_1 : path));
    sarge_seed(run.generator, 5, job);
    const tally t = integrate(&run, 20000, false);
    first[job] = t.sum;
    CHECK_MEAN(t, SIGMA);
    CHECK_BELOW(relative_variance(t), 0.5);
    CHECK(!run.generator->patterns.started);
  }
  CHECK(first[0] != first[1]);
  end_run(&run);
  CHECK(remove(path) == 0);
}

static void version_1_goes_on_learning(void) {
  process_run run = start_run(find_reference("qqg", 0.01), 1);
  OK(sarge_load(run.generator, VERSION_1));
  for (int32_t stage = 0; stage < 4; stage++) {
    tally t = {0};
    for (int32_t i = 0; i < 5000; i++) {
      tally_call(&t, run.generator, integrate(&run, 1, true).sum);
    }
    CHECK_MEAN(t, SIGMA);
    CHECK_BELOW(relative_variance(t), stage < 3 ? 0.5 : 0.05);
  }
  end_run(&run);
}

static double variance_of_peaked(sarge_generator *generator, int32_t n) {
  return relative_variance(train(generator, n, 1, no_masses, 5000));
}

/* Release 1.0 made the file with seed 7, from 16,000 calls of train() for each of n = 4 and 9. Its
 * steps had the variances 0.068 and 0.027, and may gain half of that as they are converted. */
static void version_1_stays_frozen(void) {
  sarge_generator *generator = new_generator(7);
  use_own_path();
  OK(sarge_load(generator, TEST_DATA_DIRECTORY "/version1_frozen.sarge"));
  CHECK(generator->stream.next == 32000);
  for (int32_t round = 0; round < 2; round++) {
    CHECK_BELOW(variance_of_peaked(generator, 4), 1.5 * 0.068);
    CHECK_BELOW(variance_of_peaked(generator, 9), 1.5 * 0.027);
    CHECK(generator->patterns.frozen && generator->patterns.pattern[0]->learner->sample.size == 0);
    OK(sarge_save(generator, path));
    OK(sarge_load(generator, path));
  }
  sarge_destroy(generator);
  CHECK(remove(path) == 0);
}

/* Release 1.1 made the file with seed 7, from 8000 calls of train() for n = 9 and 3000 for n = 3.
 * It gave this result, and the variances 0.045 and 0.033. */
static void version_2_opens_whole(void) {
  sarge_generator *generator = new_generator(7);
  use_own_path();
  OK(sarge_load(generator, VERSION_2));
  for (int32_t round = 0; round < 2; round++) {
    double sigma = 0;
    double error = 0;
    int32_t trust = -1;
    OK(sarge_result(generator, &sigma, &error, &trust));
    CHECK_RELATIVE(sigma, 68.468819974830083, 1e-13);
    CHECK_RELATIVE(error, 0.34023114556447287, 1e-10);
    CHECK(trust == SARGE_STILL_LEARNING &&
          generator->stream.next == 11000); /* it was never searched */
    CHECK(generator->patterns.pattern[1]->learner->sample.size == 2999);
    OK(sarge_save(generator, path));
    OK(sarge_load(generator, path));
  }
  sarge_freeze(generator);
  CHECK_BELOW(variance_of_peaked(generator, 3), 1.5 * 0.033);
  CHECK_BELOW(variance_of_peaked(generator, 9), 1.5 * 0.045);
  sarge_destroy(generator);
  CHECK(remove(path) == 0);
}

/* Each file holds an integrand of the zoo, learnt and frozen by an earlier release, which had that
 * variance with it over 100,000 calls. */
static void frozen_states_serve_as_they_did(void) {
  static const struct {
    const char *file, *name;
    double variance;
  } stored[] = {{TEST_DATA_DIRECTORY "/version2_hadrons.sarge", "pp_w_jet", 0.108},
                {TEST_DATA_DIRECTORY "/version2_hard_jet.sarge", "pp_hard_jet", 0.246},
                {TEST_DATA_DIRECTORY "/version3_w_pair.sarge", "w_pair", 0.0776},
                {TEST_DATA_DIRECTORY "/version3_network.sarge", "forward", 0.0406}};
  for (int32_t i = 0; i < COUNT(stored); i++) {
    const specimen *z = find_specimen(stored[i].name);
    sarge_generator *generator = new_generator(0);
    context("%s", stored[i].file);
    OK(sarge_load(generator, stored[i].file));
    sarge_seed(generator, 3, 0);
    const tally t = run_specimen(generator, z, 30000);
    CHECK_BELOW(fabs(specimen_pull(z, t)), MOST_SIGMAS);
    CHECK_BELOW(relative_variance(t), 1.3 * stored[i].variance);
    sarge_destroy(generator);
  }
}

/* Whatever a run has come to, its file loads, and the run goes on as if unbroken. */
static void any_state_resumes(void) {
  int64_t state = 73;
  use_own_path();
  for (int32_t round = 0; round < quick_or_long(25, 300); round++) {
    sarge_generator *generator[2] = {new_generator(1), new_generator(1)};
    int64_t same = state;
    const scenario s = random_scenario(&state, generator[0]);
    (void)random_scenario(&same, generator[1]);
    const int32_t calls = s.n <= 6 || s.n == 9 ? choose(&state, 2000) : 10;
    double p[2][4 * SARGE_MAX_PARTICLES + 1];
    context("round %d", round);
    train(generator[0], s.n, s.et, s.masses, calls);
    OK(sarge_save(generator[0], path));
    OK(sarge_load(generator[1], path));
    for (int32_t k = 0; k < 2; k++) {
      train(generator[k], s.n, s.et, s.masses, calls);
      OK(sarge_event_log(generator[k], s.n, s.et, s.masses, p[k] + 1, p[k]));
      sarge_destroy(generator[k]);
    }
    CHECK(same_bits(p[0], p[1], 4 * s.n + 1));
  }
  CHECK(remove(path) == 0);
}

static void checksum_known_answer(void) {
  CHECK(sarge_checksum((const uint8_t *)"123456789", 9) == 0xCBF43926);
}

static void reseal(contents *c) {
  const uint32_t checksum = sarge_checksum(c->byte, c->size - 4);
  for (size_t i = 0; i < 4; i++) {
    c->byte[c->size - 4 + i] = (uint8_t)(checksum >> (8 * i));
  }
}

static void expect_refusal(sarge_generator *generator, const char *name, const char *cause) {
  context("%s", cause);
  CHECK(sarge_load(generator, name) == SARGE_BAD_FILE);
  CHECK(strstr(sarge_message(generator), cause) && strstr(sarge_message(generator), name));
}

static void bad_files_change_nothing(void) {
  static contents good;
  static contents bad;
  sarge_generator *generator = new_generator(2);
  use_own_path();
  train(generator, 3, 1, no_masses, 1200);
  OK(sarge_save(generator, path));
  read_file(path, &good);
  const struct {
    size_t size, at;
    bool sealed;
    const char *cause;
  } faults[] = {{0, 1, false, "truncated"},
                {12, 13, false, "truncated"},
                {good.size - 1, good.size, false, "truncated"},
                {good.size + 1, good.size, false, "too long"},
                {good.size, 0, true, "not a SARGE state file"},
                {good.size, 8, true, "format version 0"},
                {good.size, 3000, false, "checksum"},
                {good.size, 16, true, "impossible value"}};
  for (int32_t i = 0; i < COUNT(faults); i++) {
    bad = good;
    bad.size = faults[i].size;
    bad.byte[faults[i].at] ^= 5;
    if (faults[i].sealed) {
      reseal(&bad);
    }
    write_file(&bad);
    expect_refusal(generator, path, faults[i].cause);
  }
  expect_refusal(generator, "no/such/file", "cannot read");
  expect_refusal(generator, ".", "not a regular file");
  expect_refusal(generator, "", "empty");
  OK(sarge_save(generator, path));
  CHECK(file_equals(&good));
  sarge_destroy(generator);
  CHECK(remove(path) == 0);
}

/* A limit on the size of files stands for a full disk. */
static void failed_save_keeps_the_old_file(void) {
  static contents old;
  sarge_generator *generator = new_generator(3);
  use_own_path();
  OK(sarge_save(generator, path));
  read_file(path, &old);
  train(generator, 3, 1, no_masses, 1200);
  struct rlimit limit;
  REQUIRE(getrlimit(RLIMIT_FSIZE, &limit) == 0 && signal(SIGXFSZ, SIG_IGN) != SIG_ERR);
  REQUIRE(setrlimit(RLIMIT_FSIZE, &(struct rlimit){1000, limit.rlim_max}) == 0);
  const sarge_status status = sarge_save(generator, path);
  REQUIRE(setrlimit(RLIMIT_FSIZE, &limit) == 0);
  CHECK(status == SARGE_BAD_FILE && strstr(sarge_message(generator), "cannot write"));
  CHECK(file_equals(&old));
  CHECK(sarge_save(generator, "no/such/directory") == SARGE_BAD_FILE);
  sarge_destroy(generator);
  CHECK(remove(path) == 0);
}

static void save_keeps_permissions(void) {
  static const mode_t modes[] = {0600, 0664, 0640};
  sarge_generator *generator = new_generator(3);
  use_own_path();
  OK(sarge_save(generator, path));
  for (int32_t i = 0; i < COUNT(modes); i++) {
    struct stat found;
    REQUIRE(chmod(path, modes[i]) == 0);
    OK(sarge_save(generator, path));
    CHECK(stat(path, &found) == 0 && (found.st_mode & 0777) == modes[i]);
  }
  sarge_destroy(generator);
  CHECK(remove(path) == 0);
}

static void save_follows_links(void) {
  char link[96];
  char target[96];
  struct stat found;
  sarge_generator *generator = new_generator(3);
  use_own_path();
  (void)snprintf(link, sizeof link, "%s/link", path);
  (void)snprintf(target, sizeof target, "%s/target", path);
  REQUIRE(mkdir(path, 0700) == 0 && symlink("target", link) == 0);
  for (int32_t exists = 0; exists < 2; exists++) {
    sarge_seed(generator, 10 + (uint64_t)exists, 0);
    OK(sarge_save(generator, link));
    sarge_seed(generator, 0, 0);
    OK(sarge_load(generator, target));
    CHECK(generator->loaded.place.key[SARGE_KEY_SEED] == 10 + (uint64_t)exists);
    CHECK(lstat(link, &found) == 0 && S_ISLNK(found.st_mode));
  }
  REQUIRE(remove(target) == 0 && symlink("link", target) == 0);
  CHECK(sarge_save(generator, link) == SARGE_BAD_FILE);
  CHECK(remove(link) == 0 && remove(target) == 0 && rmdir(path) == 0);
  sarge_destroy(generator);
}

/* Most changes go to the start and the end, where the fields are, and not the tables or the sample.
 */
static void mutate(int64_t *state, contents *c) {
  for (int32_t changes = 1 + choose(state, 3); changes > 0; changes--) {
    const int32_t size = (int32_t)c->size;
    const int32_t region = choose(state, 4);
    const int32_t at = region == 0   ? choose(state, 110)
                       : region == 1 ? size - 1 - choose(state, 200)
                       : region == 2 ? choose(state, 4000)
                                     : choose(state, size);
    c->byte[at] =
        (uint8_t)(choose(state, 2) ? choose(state, 256) : c->byte[at] ^ 1 << choose(state, 8));
  }
  reseal(c);
}

/* The checksum is put right, so that the changes reach the parser. A file that it accepts must
 * leave a generator that works, through a refit. */
static void fuzz(void) {
  static contents good;
  static contents bad;
  static contents old;
  read_file(VERSION_1, &old);
  int64_t state = 71;
  int32_t accepted = 0;
  const int32_t rounds = quick_or_long(200, 6000);
  sarge_generator *generator = new_generator(4);
  use_own_path();
  OK(sarge_set_effort(generator, 8));
  train(generator, 3, 1, no_masses, 600);
  generator->patterns.pattern[0]->learner->schedule.next_fit = 600;
  OK(sarge_save(generator, path));
  read_file(path, &good);
  for (int32_t round = 0; round < rounds; round++) {
    bad = round % 4 == 0 ? old : good;
    context("state %lld", (long long)state);
    mutate(&state, &bad);
    write_file(&bad);
    const sarge_status status = sarge_load(generator, path);
    CHECK(status == SARGE_OK || status == SARGE_BAD_FILE);
    accepted += status == SARGE_OK;
    (void)feclearexcept(FE_ALL_EXCEPT);
    train(generator, 3, 1, no_masses, status == SARGE_OK ? 6 : 0);
    double p[12];
    double weight = 0;
    OK(sarge_event(generator, 3, 1, no_masses, p, &weight));
    CHECK(fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW) == 0);
    CHECK(weight > 0 && kinematic_error(3, 1, no_masses, p) < 1e-14);
  }
  CHECK_BETWEEN(accepted, rounds / 10.0, rounds * 0.9);
  sarge_destroy(generator);
  CHECK(remove(path) == 0);
}

TEST_MAIN(CASE(resumes_the_same_events), CASE(version_1_opens_whole),
          CASE(version_1_goes_on_learning), SLOW_CASE(version_1_stays_frozen),
          CASE(version_2_opens_whole), CASE(frozen_states_serve_as_they_did),
          CASE(any_state_resumes), CASE(save_keeps_permissions), CASE(checksum_known_answer),
          CASE(bad_files_change_nothing), CASE(failed_save_keeps_the_old_file),
          CASE(save_follows_links), SLOW_CASE(fuzz))
