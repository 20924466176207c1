# An installed prefix that has been moved, through pkg-config, from Fortran and from C++.
. "$(dirname "$0")/common.sh"
install_and_move "$build"
gfortran $program $(pkg-config --libs sarge) -o legacy
three_jets ./legacy
gfortran "$examples/parallel/three_jet_loop.f90" "$examples/parallel/job_array.f90" three_jets_physics.f \
  $(pkg-config --cflags --libs sarge-fortran) -o modern
three_jets ./modern train
for compiler in g++ clang++; do
  $compiler -Wall -Wextra -pedantic -Werror "$source/tests/packaging/client.cpp" \
    $(pkg-config --cflags --libs sarge) -o client
  three_jets ./client
done
version=$(pkg-config --modversion sarge)
./client | grep -F "SARGE $version:"
