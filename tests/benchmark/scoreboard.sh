#!/bin/sh
# Compares the learning of the working tree with that of a commit. Each side runs on a core of its
# own, at the same time, so that a noisy machine hits both alike.
#
# Usage: tests/benchmark/scoreboard.sh [COMMIT [SEEDS [NAME...]]]
# The defaults are HEAD, 4 seeds, and all integrands of scores.c. With SCORE_COST=SECONDS in the
# environment, both sides are told that cost in place of their own guess.
set -eu
cd "$(dirname "$0")/../.."
commit=$(git rev-parse --short "${1:-HEAD}^{commit}")
[ $# -eq 0 ] || shift
old=build/scoreboard/$commit

cmake --preset default >/dev/null
cmake --build build -j2 --target sarge_scores >/dev/null
if [ ! -e "$old/build/lib/libsarge.a" ]; then
  mkdir -p "$old"
  git archive "$commit" | tar -x -C "$old"
  cmake -S "$old" -B "$old/build" -DCMAKE_BUILD_TYPE=Release -DSARGE_TESTS=OFF -DSARGE_FORTRAN=OFF >/dev/null
  cmake --build "$old/build" -j2 >/dev/null
fi
cc "$(find build/tests -name scores.c.o)" build/tests/libtest_support.a "$(find build/li* build/le* -name libqcd.a)" \
  "$old/build/lib/libsarge.a" -no-pie -pthread -lm -o "$old/scores"

cd build/scoreboard
"$commit/scores" "$@" >old.txt &
../tests/sarge_scores "$@" >new.txt
wait $!
echo "The working tree over $commit. Below 1 is better, and * marks three times the noise."
awk -f ../../tests/benchmark/scoreboard.awk old.txt new.txt
