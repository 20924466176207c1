#!/bin/sh
# Usage: no_circles.sh ARCHIVE
# No file of the library calls another that calls it back, directly or by way of others.
set -eu
calls=$(nm -A "$1" | awk '
  { split($1, place, ":"); file = place[2] }
  $(NF - 1) == "U" { user[++uses] = file; used[uses] = $NF }
  $(NF - 1) ~ /^[TDRB]$/ { owner[$NF] = file }
  END { for (i = 1; i <= uses; i++) if (used[i] in owner) print user[i], owner[used[i]] }')
[ -n "$calls" ]
echo "$calls" | tsort >/dev/null
