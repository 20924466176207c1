#!/bin/sh
# Usage: same_digest.sh DIGEST COMMAND...
# The command must succeed, and print that checksum.
set -eux
expected=$1
shift
found=$("$@")
echo "$expected" | grep -Ex '[0-9a-f]{8}'
[ "$found" = "$expected" ]
