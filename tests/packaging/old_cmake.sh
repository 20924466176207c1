# The oldest CMake configures the project as it comes.
. "$(dirname "$0")/common.sh"
"$(conda_tools cmake3.18 cmake=3.18)/cmake" -S "$source" -B old
grep 'CALL SARGELEARN' old/legacy_examples/three_jets_learn.f
