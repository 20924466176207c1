#!/bin/sh
# Usage: five_letters.sh BEFORE AFTER
set -eu
grep -q 'CALL RAMBO' "$1"
[ "$(cmp -l "$1" "$2" | wc -l)" -le 5 ]
sed 's/CALL RAMBO/CALL SARGE/' "$1" | cmp - "$2"
