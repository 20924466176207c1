/* The kernel again, for the instruction set that the build gives this file. */
#define SARGE_KERNEL sarge_kernel_avx512
#define SARGE_KERNEL_NAME "avx512"
#include "kernel/kernel.c" // NOLINT(bugprone-suspicious-include)
