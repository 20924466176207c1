# Clang passes the quick tests, and gives the same events. So does a parent's -D_GNU_SOURCE.
. "$(dirname "$0")/common.sh"
build_and_test -DCMAKE_C_COMPILER=clang -DSARGE_WERROR=ON -DCMAKE_C_FLAGS=-D_GNU_SOURCE
same_digest other/tests/digest
