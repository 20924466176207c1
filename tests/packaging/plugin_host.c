/* Calls SARGE in a plugin from a thread that ends only after the plugin is unloaded. */
#include <dlfcn.h>
#include <pthread.h>
#include <stdint.h>
#include <stdio.h>

typedef void generator(const int32_t *n, const double *et, const double *xm, double *p, double *wt);

static pthread_barrier_t turn;
static double weight;

static void *work(void *plugin) {
  static const double masses[2] = {0, 0};
  double p[8];
  (__extension__(generator *) dlsym(plugin, "sarge_"))(&(int32_t){2}, &(double){1}, masses, p,
                                                       &weight);
  (void)pthread_barrier_wait(&turn);
  (void)pthread_barrier_wait(&turn);
  return NULL;
}

int main(int argc, char **argv) {
  (void)pthread_barrier_init(&turn, NULL, 2);
  for (int32_t round = 0; round < 3 && argc > 1; round++) {
    void *plugin = dlopen(argv[1], RTLD_NOW);
    pthread_t thread;
    if (plugin == NULL || pthread_create(&thread, NULL, work, plugin) != 0) {
      return 1;
    }
    (void)pthread_barrier_wait(&turn);
    (void)dlclose(plugin);
    (void)pthread_barrier_wait(&turn);
    (void)pthread_join(thread, NULL);
  }
  printf("%.6f\n", weight);
  return 0;
}
