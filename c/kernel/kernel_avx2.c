/* The kernel again, for the instruction set that the build gives this file. */
#define SARGE_KERNEL sarge_kernel_avx2
#define SARGE_KERNEL_NAME "avx2"
#include "kernel/kernel.c" // NOLINT(bugprone-suspicious-include)
