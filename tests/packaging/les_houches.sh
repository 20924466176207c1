# HepMC3 reads the example's Les Houches file, and finds the three-jet cross section in pb.
. "$(dirname "$0")/common.sh"
"$build/legacy_examples/les_houches"
g++ "$source/tests/packaging/lhe_reader.cpp" -o reader
sh "$source/tests/support/expect_sigma.sh" 2470.606 2 ./reader three_jets.lhe
