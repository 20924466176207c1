# The quick tests find no bad access, no leak and no undefined behaviour.
. "$(dirname "$0")/common.sh"
build_and_test -DCMAKE_BUILD_TYPE=None -DCMAKE_C_FLAGS="$sanitizers" -DCMAKE_Fortran_FLAGS="$sanitizers"
