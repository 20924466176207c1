# Plain threads have no data race.
. "$(dirname "$0")/common.sh"
cmake -S "$source" -B other -DCMAKE_BUILD_TYPE=None -DCMAKE_C_FLAGS="-O2 -g1 -fsanitize=thread" \
  -DSARGE_FORTRAN=OFF $narrow
cmake --build other --target test_threads
other/tests/test_threads
