#!/bin/sh
# Usage: last_words.sh PROGRAM
# Whatever the library says or writes at exit, the program's own output stays whole and in order.
set -eux
program=$1
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
cd "$work"
export SARGE_SEED=1
printf ' FIRST LINE\n MY RESULT 42\n' >own

for ending in plain write; do
  SARGE_REPORT=1 "$program" $ending >out 2>&1
  head -n 2 out | cmp - own
  [ "$(wc -c <out)" -gt 4096 ]
  [ "$(grep -c '^SARGE report [0-9]*:' out)" -eq 16 ]
done

# A limit on the size of files stands for a full disk.
(ulimit -f 8 && SARGE_STATE=state "$program" plain >out 2>err)
cmp out own
[ "$(grep -c "^SARGE: warning: SARGE_STATE: cannot write '.*state': File too large" err)" -eq 1 ]
[ -z "$(ls | grep state)" ]
