# Compiler flags for the project's own targets. None of them reaches a user's.

# Before 7.4, GCC's test for AVX does not ask whether the system saves its registers (bug 85100).
if((CMAKE_C_COMPILER_ID STREQUAL "GNU" AND CMAKE_C_COMPILER_VERSION VERSION_LESS 7.4) OR
   (CMAKE_C_COMPILER_ID STREQUAL "Clang" AND CMAKE_C_COMPILER_VERSION VERSION_LESS 8))
  message(FATAL_ERROR "SARGE needs GCC 7.4 or Clang 8, or a later version. ${CMAKE_C_COMPILER} is "
          "version ${CMAKE_C_COMPILER_VERSION}: choose another with -DCMAKE_C_COMPILER.")
endif()

set(sarge_c_warnings -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes
    -Wmissing-prototypes -Wcast-qual -Wvla $<$<BOOL:${SARGE_WERROR}>:-Werror>)
if(CMAKE_C_COMPILER_VERSION VERSION_LESS 12)
  # Not all of these unroll loops on request, or take {0} for any structure.
  list(APPEND sarge_c_warnings -Wno-unknown-pragmas -Wno-missing-braces -Wno-missing-field-initializers)
endif()

function(sarge_c_target target)
  set_target_properties(${target} PROPERTIES C_STANDARD 11 C_STANDARD_REQUIRED ON C_EXTENSIONS OFF)
  target_compile_definitions(${target} PRIVATE _POSIX_C_SOURCE=200809L
                             $<$<BOOL:${APPLE}>:_DARWIN_C_SOURCE>)
  target_compile_options(${target} PRIVATE "$<$<COMPILE_LANGUAGE:C>:${sarge_c_warnings}>")
endfunction()

# The same bits everywhere: no reordering and no fused multiply-add, whatever CFLAGS say.
# Clang must also be told not to compute ahead where that could trap.
include(CheckCCompilerFlag)
set(sarge_exact_flags -fno-fast-math -ffp-contract=off -fno-math-errno)
if(CMAKE_C_COMPILER_ID STREQUAL "GNU")
  # GCC 12's vectoriser fuses complex products, whatever -ffp-contract says.
  list(APPEND sarge_exact_flags -fno-tree-vectorize)
elseif(CMAKE_C_COMPILER_ID MATCHES "Clang")
  check_c_compiler_flag("-Werror -ffp-exception-behavior=maytrap" SARGE_HAS_MAYTRAP)
  if(SARGE_HAS_MAYTRAP)
    list(APPEND sarge_exact_flags -ffp-exception-behavior=maytrap)
  endif()
endif()

# The instruction sets beyond the compiler's default, which c/kernel/dispatch.c chooses among.
include(CheckSymbolExists)
check_symbol_exists(__x86_64__ "" SARGE_X86_64)
set(sarge_wide_kernels)
if(SARGE_WIDE_KERNELS AND SARGE_X86_64 AND NOT WIN32) # where GCC does not align the stack for wide vectors
  set(sarge_wide_kernels avx2 avx512)
  set(sarge_flags_avx2 -mavx2 -DWIDTH=4)
  set(sarge_flags_avx512 -mavx512f -mavx512dq -mavx512bw -DWIDTH=8)
endif()

function(sarge_fortran_target target)
  if(CMAKE_Fortran_COMPILER_ID STREQUAL "GNU")
    target_compile_options(${target} PRIVATE -std=f2008 -pedantic -Wall -Wextra -Wconversion
                           -Wimplicit-interface -fimplicit-none $<$<BOOL:${SARGE_WERROR}>:-Werror>)
  endif()
endfunction()
