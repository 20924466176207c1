#include "kernel/kernel.h"

#include <stddef.h>

const sarge_kernel *sarge_kernel_by_rank(int32_t rank) {
#ifdef SARGE_X86_KERNELS
  __builtin_cpu_init();
  if (__builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq") && rank-- == 0) {
    return &sarge_kernel_avx512;
  }
  if (__builtin_cpu_supports("avx2") && rank-- == 0) {
    return &sarge_kernel_avx2;
  }
#endif
  return rank == 0 ? &sarge_kernel_baseline : NULL;
}
