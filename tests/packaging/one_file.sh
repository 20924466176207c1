# The library as one file needs no header and no flag, and gives the library's events.
. "$(dirname "$0")/common.sh"
install_and_move "$build"
cp prefix/share/sarge/sarge.c .
gfortran -O2 -c sarge.c
gfortran -O2 $program sarge.o -o run
three_jets ./run
nm sarge.o | grep sarge_kernel_avx512

same_digest_with sarge.o
leaves_registers_clean sarge.o
for compiler in clang gcc; do # which would fuse multiplications and additions
  $compiler -O2 -march=native -c sarge.c
  if objdump -d sarge.o | grep -E 'vfn?m(add|sub)'; then exit 1; fi
  same_digest_with sarge.o
  leaves_registers_clean sarge.o
done

if cc -O2 -ffast-math -c sarge.c 2>refusal; then exit 1; fi
grep 'needs exact arithmetic' refusal
