/* No event comes twice unless the program asks for it, whatever the order of seeds, saves, loads,
 * resets and parallel regions. Each job is a process of its own, as on a cluster. */
#include "check.h"
#include "f77/entry.h"
#include "physics.h"
#include "scenario.h"

#include <omp.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { FILES = 3, STEPS = 40, MOST_THREADS = 4, MOST_EVENTS = 1 << 13 };

static double events[MOST_EVENTS];
static _Atomic int32_t event_count;
static _Atomic int32_t next_seed;
static _Thread_local int32_t last_saved = -1;
static char directory[64];

static void draw(int32_t count) {
  for (int32_t i = 0; i < count; i++) {
    double p[8];
    double weight = 0;
    sargeflat_(&(int32_t){2}, &(double){1}, no_masses, p, &weight);
    events[event_count++] = p[0];
  }
}

static void with_file(void (*call)(const char *, uint32_t), int32_t file) {
  char name[96];
  call(name, (uint32_t)snprintf(name, sizeof name, "%s/%d", directory, file));
}

/* Every seed is new, and no thread goes back to the file that it saved last. */
static void *random_calls(void *state) {
  for (int32_t calls = 1 + choose(state, 3); calls > 0; calls--) {
    const int32_t file = choose(state, FILES);
    const int32_t what = choose(state, 8);
    if (what == 0) {
      const int32_t seed = next_seed++;
      sargeseed_(seed % 2 ? &seed : &(int32_t){7}, seed % 2 ? &(int32_t){0} : &seed);
    } else if (what == 1) {
      draw(1);
      with_file(sargesave_, last_saved = file);
    } else if (what <= 4 && file != last_saved) {
      with_file(sargeload_, file);
    } else if (what == 5) {
      sargereset_();
    }
    draw(choose(state, 3));
  }
  return NULL;
}

static void random_program(int64_t state) {
  for (int32_t step = 0; step < STEPS; step++) {
    int64_t states[MOST_THREADS];
    pthread_t plain[MOST_THREADS];
    for (int32_t i = 0; i < MOST_THREADS; i++) {
      states[i] = 1 + choose(&state, 1000000000);
    }
    const int32_t threads = 1 + choose(&state, MOST_THREADS);
    if (choose(&state, 4) > 0) {
#pragma omp parallel num_threads(threads)
      (void)random_calls(&states[omp_get_thread_num()]);
      continue;
    }
    for (int32_t i = 0; i < threads; i++) {
      REQUIRE(pthread_create(&plain[i], NULL, random_calls, &states[i]) == 0);
    }
    for (int32_t i = 0; i < threads; i++) {
      REQUIRE(pthread_join(plain[i], NULL) == 0);
    }
  }
}

/* Runs a program in a new process, and adds its events to ours. */
static void run_job(void (*program)(int64_t), int64_t argument, const char *job_seed) {
  int ends[2];
  REQUIRE(pipe(ends) == 0 && fflush(NULL) == 0);
  const pid_t child = fork();
  if (child == 0) {
    // NOLINTNEXTLINE(concurrency-mt-unsafe)
    REQUIRE((job_seed ? setenv("SARGE_SEED", job_seed, 1) : unsetenv("SARGE_SEED")) == 0);
    event_count = 0;
    program(argument);
    _exit(write(ends[1], events, sizeof *events * (size_t)event_count) < 0);
  }
  REQUIRE(child > 0 && close(ends[1]) == 0);
  FILE *output = fdopen(ends[0], "rb");
  int status = 1;
  REQUIRE(output != NULL);
  event_count += (int32_t)fread(events + event_count, sizeof *events,
                                MOST_EVENTS - (size_t)event_count, output);
  REQUIRE(fclose(output) == 0 && waitpid(child, &status, 0) == child && status == 0);
}

static int32_t count_repeats(int32_t least_events) {
  int32_t repeats = 0;
  CHECK(event_count >= least_events);
  for (int32_t i = 0; i < event_count; i++) {
    for (int32_t j = 0; j < i; j++) {
      repeats += events[i] == events[j];
    }
  }
  event_count = 0;
  return repeats;
}

/* As if from separate runs with the seed 0, two of them equally long. No program saves at
 * their places, where they would be copies of its own last save. */
static void write_files(int64_t unused) {
  (void)unused;
  for (int32_t file = 0; file < FILES; file++) {
    sargeseed_(&(int32_t){0}, &(int32_t){0});
    draw(file == 0 ? 1400 : 400);
    with_file(sargesave_, file);
  }
  event_count = 0;
}

static void prepare_files(void) {
  (void)snprintf(directory, sizeof directory, "repeats-XXXXXX");
  REQUIRE(mkdtemp(directory) != NULL);
  run_job(write_files, 0, NULL);
}

static void remove_file(const char *name, uint32_t length) {
  CHECK(length > 0 && remove(name) == 0);
}

static void remove_files(void) {
  for (int32_t file = 0; file < FILES; file++) {
    with_file(remove_file, file);
  }
  CHECK(rmdir(directory) == 0);
}

static void random_programs(void) {
  static const char *const job_seeds[] = {NULL, "0", "5"};
  for (int32_t i = 0; i < quick_or_long(30, 600); i++) {
    context("program %d", i);
    prepare_files();
    next_seed = 100;
    run_job(random_program, 1000 + i, job_seeds[i % 3]);
    CHECK(count_repeats(STEPS) == 0);
    remove_files();
  }
}

static void load_each_file(int64_t threads) {
  for (int32_t file = 0; file < 2 * FILES; file++) {
#pragma omp parallel num_threads((int)threads)
    {
      with_file(sargeload_, file % FILES);
      draw(5);
    }
  }
}

static void jobs_that_load_many_files(void) {
  prepare_files();
  for (int64_t threads = 1; threads <= MOST_THREADS; threads += 3) {
    run_job(load_each_file, threads, "0");
    run_job(load_each_file, threads, "1");
    run_job(load_each_file, threads, "2");
    CHECK(count_repeats(90) == 0);
  }
  remove_files();
}

/* The runtime may end threads 2 and 3 in the second region, and start others in the third. */
static void shrinking_teams(int64_t job) {
#pragma omp parallel num_threads(4)
  sargeseed_(&(int32_t){(int32_t)job}, &(int32_t){omp_get_thread_num()});
  for (int32_t threads = 2; threads <= 4; threads += 2) {
#pragma omp parallel num_threads(threads)
    draw(5);
  }
}

static void replaced_threads_follow_the_seed(void) {
  run_job(shrinking_teams, 1, NULL);
  run_job(shrinking_teams, 2, NULL);
  CHECK(count_repeats(60) == 0);
}

static void ask_for_repeats(int64_t unused) {
  (void)unused;
  for (int32_t i = 0; i < 2; i++) {
    sargeseed_(&(int32_t){3}, &(int32_t){4});
    draw(2);
  }
  with_file(sargesave_, 0);
  draw(3);
  with_file(sargeload_, 0);
  draw(3);
}

static void repeats_on_request(void) {
  prepare_files();
  run_job(ask_for_repeats, 0, NULL);
  CHECK(count_repeats(10) == 5);
  remove_files();
}

static void draw_ten(int64_t unused) {
  (void)unused;
  draw(10);
}

/* Two children draw, and so does their parent, after this many calls. */
static void fork_twice(int64_t calls) {
  draw((int32_t)calls);
  run_job(draw_ten, 0, "1");
  run_job(draw_ten, 0, "1");
  draw(10);
}

static void forked_children_differ(void) {
  for (int64_t calls = 0; calls <= 20; calls += 20) {
    run_job(fork_twice, calls, "1");
    CHECK(count_repeats(30) == 0);
  }
}

TEST_MAIN(CASE(random_programs), CASE(jobs_that_load_many_files),
          CASE(replaced_threads_follow_the_seed), CASE(repeats_on_request),
          CASE(forked_children_differ))
