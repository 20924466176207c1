#!/bin/sh
# Usage: own_sum.sh PROGRAM
# The warning at exit, and the warm start through SARGE_STATE.
set -eux
program=$1
expect=$(cd "$(dirname "$0")/../support" && pwd)/expect_sigma.sh
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
cd "$work"
export SARGE_SEED=1

"$program" 1500 2>err
grep 'still finding structure.*SARGERESULT.*SARGE_STATE' err ||
  grep 'likely to be wrong.*SARGERESULT.*SARGE_STATE' err

# A program that has asked for the result needs no warning.
"$program" 1500 asks 2>err
[ ! -s err ]

# Jobs race to write the file. Most of their own sums lack the warm-up's part of the integral, and
# one that draws no warning must be right.
export SARGE_STATE=state
jobs=
for seed in 1 2 3 4; do
  SARGE_SEED=$seed "$program" 30000 >sum.$seed 2>err.$seed &
  jobs="$jobs $!"
done
for job in $jobs; do wait "$job"; done
cat err.* | grep 'own sum is likely to be wrong: all calls give 0.[89].* warm-up \(0.99\|1.00\)'
for seed in 1 2 3 4; do
  grep 'own sum is likely to be wrong' err.$seed || sh "$expect" 1 1 cat sum.$seed
done
cp state before

# Warm runs are right and silent, repeat, differ by their seeds, and leave the file alone.
sh "$expect" 1 1 "$program" 10000 >first 2>err
[ ! -s err ]
"$program" 10000 | cmp - first
SARGE_SEED=3 sh "$expect" 1 1 "$program" 10000 >second
if cmp first second; then exit 1; fi
cmp state before
[ "$(ls | grep -c state)" -eq 1 ]

# A bad file or path stops the first call.
head -c 1000 before >state
if "$program" 1000000000 2>err; then exit 1; fi
grep "^SARGE: error: SARGE_STATE: .*state' is truncated" err
if SARGE_STATE=no/such/state "$program" 1000000000 2>err; then exit 1; fi
grep "^SARGE: error: SARGE_STATE: cannot write .*No such file" err
