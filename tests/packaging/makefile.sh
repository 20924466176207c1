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
nm -g --defined-only prefix/lib/libsarge.a >names
grep ' T sarge_$' names
awk 'NF == 3 && $3 !~ /^sarge/ { print; exit 1 }' names

# Under -ff2c a REAL*4 function returns a REAL*8. SARGERNG4 then says so, and SARGERNG serves.
old="$examples/support/rn.f three_jets_physics.f prefix/lib/libsarge.a"
gfortran -ff2c "$examples/style_1986.f" $old -o f2c
if ./f2c 2>log; then exit 1; fi
grep 'call SARGERNG, as also under -ff2c' log
sed 's/CALL SARGERNG4/CALL SARGERNG/' "$examples/style_1986.f" >mended.f
gfortran -ff2c mended.f $old -o f2c
sh "$source/tests/support/expect_sigma.sh" 1.300237 2 ./f2c
