# Static programs, with and without OpenMP, and an OpenMP runtime that hides its functions.
. "$(dirname "$0")/common.sh"
modern="-I$build/modules $examples/parallel/three_jet_loop.f90 three_jets_physics.f"
gfortran -static $program "$build/lib/libsarge.a" -o serial
three_jets ./serial
gfortran -static -fopenmp $modern "$examples/parallel/openmp_jets.f90" "$build/lib/libsarge.a" -o parallel
three_jets env OMP_NUM_THREADS=3 ./parallel
gfortran -static -fopenmp -I"$build/modules" "$source/tests/f77/openmp_settings.f90" \
  "$build/lib/libsarge.a" -o settings
./settings

objcopy --redefine-sym omp_in_parallel=absent_1 --redefine-sym omp_get_num_threads=absent_2 \
  "$build/lib/libsarge.a" blind.a
tests=$source/tests
cc -static -fopenmp -I"$source/c" -I"$source/include" -I"$tests/support" "$tests/f77/test_no_repeats.c" \
  "$build/tests/libtest_support.a" blind.a -lm -o repeats
./repeats

# SARGECHECK's report comes after what the program wrote before, also through a pipe.
for link in -static -dynamic; do
  gfortran ${link#-dynamic} -I"$build/modules" "$tests/check/dialects.f90" "$examples/support/rambo.f" \
    "$examples/support/rn.f" "$build/lib/libsarge.a" -o check
  ./check plain >report
  test "$(head -n 1 report)" = "written before the check"
  test "$(grep -c 'written before' report)" -eq 1
done
