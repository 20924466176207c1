#!/bin/sh
# Usage: files.sh STEPS_PROGRAM
# The program's own output stays whole and in order, and only a finished state is final.
set -eux
run=$1
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
cd "$work"
export SARGE_SEED=1
is_in_order() { [ "$(grep -v '^#' "$1" | cut -c1-4 | tr '\n' '|')" = "$2" ]; }

# Bins go to whatever is no regular file of ours, and a save is refused.
for name in /dev/stdout /dev/fd/1 log; do
  "$run" say=this learn=100 bins=$name say=that >log
  is_in_order log 'this|1 1 |that|'
  if "$run" say=this learn=100 save=$name >log; then exit 1; fi
  is_in_order log 'this|'
done
"$run" say=this learn=100 bins=/dev/stdout say=that | cat >log
is_in_order log 'this|1 1 |that|'
echo this >log
"$run" learn=100 bins=/dev/fd/3 bins=/dev/null 3>>log
is_in_order log 'this|1 1 |'

# The report comes in its place, and does not wait for a PRINT that has asked for it.
"$run" say=this report say=that >log
is_in_order log 'this|SARG|that|'
timeout 60 "$run" report_inside >log
grep 'SARGE report' log
grep 42 log

# Test runs leave a file that later runs go on from, with their warm-up, until one has finished.
export SARGE_STATE=state
"$run" learn=100 freeze
cp state before
"$run" learn=100
if cmp state before; then exit 1; fi
cp state before
"$run" learn=12000 report | grep 'from the last [0-9][0-9][0-9][0-9] calls'
if cmp state before; then exit 1; fi
cp state before
"$run" learn=1000 report | grep 'from the last 999 calls'
cmp state before
