#!/bin/sh
# Usage: seeds.sh STEPS_PROGRAM
# Jobs have the same events only if they ask for that.
set -eux
run=$1
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
cd "$work"
unset SARGE_SEED OMPI_COMM_WORLD_RANK PMI_RANK PMIX_RANK SLURM_PROCID
noted_seed() { sed -n 's/^SARGE.*: note: .*SARGE_SEED=\([0-9]*\)$/\1/p' "$1"; }

# Without a seed they differ, and one line says how to repeat each.
first=$("$run" event 2>note)
[ "$(wc -l <note)" -eq 1 ]
[ "$first" != "$("$run" event)" ]
[ "$first" = "$(SARGE_SEED=$(noted_seed note) "$run" event)" ]

# A rank has the stream of its number. That of MPI comes before the one that it inherits from SLURM.
[ "$("$run" stream=3 event)" != "$("$run" stream=0 event)" ]
for name in OMPI_COMM_WORLD_RANK PMI_RANK PMIX_RANK SLURM_PROCID; do
  [ "$(env SARGE_SEED=5 SLURM_PROCID=0 $name=3 "$run" event)" = "$("$run" stream=3 event)" ]
done

# The seed that wrote a file resumes its events and its sums, however it is given.
unbroken=$("$run" seed=5 learn=3000 save=state learn=600 event result)
[ "$unbroken" = "$("$run" seed=5 load=state learn=600 event result)" ]
[ "$unbroken" = "$("$run" load=state seed=5 learn=600 event result)" ]
[ "$unbroken" = "$(SARGE_SEED=5 "$run" load=state learn=600 event result)" ]
[ "$unbroken" = "$(SARGE_SEED=6 "$run" load=state seed=5 learn=600 event result)" ]

# Another seed or rank is a new job, in either order.
other=$("$run" seed=6 load=state learn=600 event result)
[ "$other" != "$unbroken" ]
[ "$other" = "$("$run" load=state seed=6 learn=600 event result)" ]
[ "$other" = "$(SARGE_SEED=6 "$run" load=state learn=600 event result)" ]
[ "$unbroken" != "$(SARGE_SEED=5 PMI_RANK=1 "$run" load=state learn=600 event result)" ]
"$run" seed=6 load=state learn=600 report | grep 'from the last [0-9][0-9][0-9] calls'

# A restart without a seed has new events, keeps its sums, and can be repeated.
restart=$("$run" load=state learn=600 event result 2>note)
[ "$restart" != "$("$run" load=state learn=600 event result)" ]
[ "$restart" = "$(SARGE_SEED=$(noted_seed note) "$run" load=state learn=600 event result)" ]
"$run" load=state learn=600 report | grep 'from the last [0-9][0-9][0-9][0-9] calls'
