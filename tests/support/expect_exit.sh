#!/bin/sh
# Usage: expect_exit.sh STATUS PATTERN COMMAND...
# The command must exit with STATUS and have flushed its own output. On standard error it must print
# one line that matches PATTERN, or nothing if PATTERN is "silent".
set -u
expected=$1 pattern=$2
shift 2
directory=$(mktemp -d)
trap 'rm -r "$directory"' EXIT
"$@" >"$directory/out" 2>"$directory/err"
status=$?
cat "$directory/out" "$directory/err"
set -ex
[ "$status" -eq "$expected" ]
grep -q 'written before the call' "$directory/out"
if [ "$pattern" = silent ]; then
  [ ! -s "$directory/err" ]
else
  [ "$(wc -l <"$directory/err")" -eq 1 ]
  grep -Eq "$pattern" "$directory/err"
fi
