# The README's Makefile, with each Fortran compiler and naming convention, on one archive.
. "$(dirname "$0")/common.sh"
install_and_move "$build"
code_block "$source/README.md" make 1 >Makefile
test "$(wc -l <Makefile)" -eq 3
for compiler in gfortran "gfortran -fsecond-underscore" "gfortran -fno-underscoring" flang-new-19 \
  "flang-new-19 -fno-underscoring"; do
  make -B FC="$compiler" SARGE="$work/prefix"
  three_jets ./jets
done

# Nothing in the archive can clash with a name of the user's.
nm -g --defined-only prefix/lib/libsarge.a | awk 'NF == 3 && $3 !~ /^sarge/ { print; exit 1 }'
