/* What the build otherwise does with flags. */

#if defined(__FAST_MATH__) || __FINITE_MATH_ONLY__ || defined(__ASSOCIATIVE_MATH__) ||             \
    defined(__RECIPROCAL_MATH__)
#error "SARGE needs exact arithmetic, and -ffast-math or -Ofast would spoil its weights. Compile this file by itself: cc -O2 -c sarge.c"
#endif

#ifndef _POSIX_C_SOURCE
#define _POSIX_C_SOURCE 200809L
#endif
#if defined(__APPLE__) && !defined(_DARWIN_C_SOURCE)
#define _DARWIN_C_SOURCE
#endif

#define SARGE_PRAGMA(...) _Pragma(#__VA_ARGS__)
#ifdef __clang__
#pragma STDC FP_CONTRACT OFF
#if __clang_major__ >= 12 && defined(__x86_64__)
#pragma float_control(precise, on)
#pragma clang fp contract(off) exceptions(maytrap)
#endif
#define SARGE_BEGIN_TARGET(features)                                                               \
  SARGE_PRAGMA(clang attribute push(__attribute__((target(features))), apply_to = function))
#define SARGE_END_TARGET SARGE_PRAGMA(clang attribute pop)
#else
#pragma GCC optimize("fp-contract=off", "no-math-errno")
#define SARGE_BEGIN_TARGET(features) SARGE_PRAGMA(GCC push_options) SARGE_PRAGMA(GCC target(features))
#define SARGE_END_TARGET SARGE_PRAGMA(GCC pop_options)
#endif

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Not on Windows, where GCC does not align the stack for wide vectors. */
#if defined(__x86_64__) && !defined(_WIN32)
#define SARGE_X86_KERNELS
#include <immintrin.h>
#endif
