# The source of the AVX-512 kernel gives the same events, even where no processor can run it. Here it
# stands in for the AVX2 kernel, with its few instructions written out. A processor that has them
# takes the real one.
. "$(dirname "$0")/common.sh"
flags="-O1 -ffp-contract=off -fno-math-errno -I$source/include -I$source/c"
clang $flags -mavx2 -Wno-psabi -DWIDTH=8 -include "$source/tests/packaging/emulated_avx512.h" \
  -c "$source/c/kernel/kernel_avx2.c"
clang $flags -I"$source/tests/support" "$source/tests/kernel/digest.c" kernel_avx2.o \
  "$build/tests/libtest_support.a" "$build/lib/libsarge.a" -lm -o digest
same_digest ./digest
