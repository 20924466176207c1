# The quick tests find no bad access, no leak and no undefined behaviour.
. "$(dirname "$0")/common.sh"
flags="-O1 -g -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all"
build_and_test -DCMAKE_BUILD_TYPE=None -DCMAKE_C_FLAGS="$flags" -DCMAKE_Fortran_FLAGS="$flags"
