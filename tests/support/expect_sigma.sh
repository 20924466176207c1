#!/bin/sh
# Usage: expect_sigma.sh VALUE COUNT COMMAND...
# The command must print COUNT results as "mean +- error", all within 4.5 errors of VALUE. With the
# VALUE "same" they must agree with the first. A report at exit is passed over.
set -eu
value=$1 count=$2
shift 2
output=$("$@")
echo "$output"
echo "$output" | awk -v value="$value" -v count="$count" -v number='^[0-9]+[.][0-9]+([Ee][-+][0-9]+)?$' '
  /^SARGE report/ { exit }
  { for (i = 2; i < NF; i++) if ($i == "+-") {
      # Awks differ on what NaN is and how it compares, so it must not reach the arithmetic.
      if ($(i - 1) !~ number || $(i + 1) !~ number) { wrong++; continue }
      mean = $(i - 1) + 0; error = $(i + 1) + 0
      if (value == "same") { value = mean; spread = error }
      else if ((mean - value)^2 > 4.5^2 * (error^2 + spread^2)) wrong++
      if (!(mean > 0 && error < 0.2 * mean)) wrong++
      found++
  } }
  END { if (wrong || found != count) { print "expected " count " results near " value; exit 1 } }'
