#!/bin/sh
# Usage: scripts_can_fail.sh SOURCE_DIRECTORY
# Each script that judges a test must accept what is right, and refuse what is wrong in every way.
set -eu
tests=$1/tests
refuses() {
  if "$@" >/dev/null 2>&1; then echo "accepted: $*" && exit 1; fi
}

sigma="sh $tests/support/expect_sigma.sh"
$sigma 1 1 echo '1.01E+00 +- 1.0E-02'
for output in 'NaN +- NaN' '1.0 +- NaN' 'nan +- 0.01' 'Infinity +- 0.01' '1.0 +- Infinity' '' \
  '1.1 +- 0.01' '1.0 +- 0.5' '1.0 +- -0.01' '****** +- 0.01' '1.0 +- 0.01 1.0 +- 0.01'; do
  refuses $sigma 1 1 echo "$output"
done
refuses $sigma 1 1 sh -c 'echo 1.0 +- 0.01; exit 1'
refuses $sigma same 2 echo '1.0 +- 0.01 1.2 +- 0.01'

exits="sh $tests/support/expect_exit.sh"
$exits 1 cause sh -c 'echo written before the call; echo cause >&2; exit 1'
refuses $exits 1 cause sh -c 'echo written before the call; echo cause >&2'
refuses $exits 1 cause sh -c 'echo cause >&2; exit 1'
refuses $exits 1 cause sh -c 'echo written before the call; echo other >&2; exit 1'
refuses $exits 0 silent sh -c 'echo written before the call; echo noise >&2'

same="sh $tests/support/same_digest.sh"
$same 0123abcd echo 0123abcd
refuses $same '' true
refuses $same 0123abcd echo 0123abce
refuses $same 0123abcd sh -c 'echo 0123abcd; exit 1'

refuses sh "$tests/examples/five_letters.sh" /dev/null /dev/null
refuses $sigma 1 5 sh "$tests/examples/job_array.sh" true

copy=$(mktemp -d)
trap 'rm -r "$copy"' EXIT
cp -R "$1/c" "$1/docs" "$copy"
sh "$tests/layers.sh" "$copy"
echo '#include "api/generator.h"' >>"$copy/c/base/stream.c"
refuses sh "$tests/layers.sh" "$copy"
