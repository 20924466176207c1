#!/bin/sh
# Usage: job_array.sh PROGRAM
# The job array of docs/performance.md: one training, then separate processes. They must differ.
set -eu
SARGE_SEED=0 "$1" train >/dev/null
results=$(for job in 1 2 3 4; do SARGE_SEED=$job "$1" & done; wait)
echo "$results" | sort -u
echo "$results" | awk '{ sum += $1; squares += $3^2 } END { printf "%e +- %e\n", sum/NR, sqrt(squares)/NR }'
