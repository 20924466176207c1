# Clang passes the quick tests, and gives the same events.
. "$(dirname "$0")/common.sh"
build_and_test -DCMAKE_C_COMPILER=clang -DSARGE_WERROR=ON
test "$(other/tests/digest)" = "$("$build/tests/digest")"
