/* Runs a command if this processor has the named instruction set, and else exits with 77. */
#include "kernel/kernel.h"

#include <string.h>
#include <unistd.h>

int main(int argc, char **argv) {
  for (int32_t rank = 0; argc > 2 && sarge_kernel_by_rank(rank) != NULL; rank++) {
    if (strcmp(sarge_kernel_by_rank(rank)->name, argv[1]) == 0) {
      return execv(argv[2], argv + 2);
    }
  }
  return 77;
}
