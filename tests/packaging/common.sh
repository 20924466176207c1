# Shared by the tests here, which run as: sh TEST.sh SOURCE_DIRECTORY BUILD_DIRECTORY
# Each works in a new directory outside both, as a user would.
set -eux
source=$1 build=$2
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
export SARGE_SEED=1 CMAKE_BUILD_PARALLEL_LEVEL=2
unset MAKEFLAGS

examples=$source/legacy_examples
cp "$examples/three_jets_after.f" "$examples/support/three_jets_physics.f" .
program="three_jets_after.f three_jets_physics.f"

# For builds that are about packaging, and need not be fast.
narrow=-DSARGE_WIDE_KERNELS=OFF

sanitizers="-O1 -g -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all"

# Runs a program that must print the three-jet cross section.
three_jets() {
  sh "$source/tests/support/expect_sigma.sh" 6.344985e-6 1 "$@"
}

# Installs a build, and moves it to $work/prefix.
install_and_move() {
  cmake --install "$1" --prefix "$work/elsewhere"
  mv "$work/elsewhere" "$work/prefix"
  export PKG_CONFIG_PATH="$work/prefix/lib/pkgconfig"
}

# Builds and runs the CMake client, with the given options.
cmake_client() {
  cp -R "$source/tests/packaging/client" client
  cp $program "$examples/parallel/three_jet_loop.f90" "$examples/parallel/job_array.f90" client
  cmake -S client -B client/build "$@"
  cmake --build client/build
  three_jets client/build/legacy
  three_jets client/build/modern train
}

# Prints the n-th block of code in a given language from a page of the manual.
code_block() {
  awk -v start="\`\`\`$2" -v wanted="$3" '
    $0 == "```" { inside = 0 } inside { print } $0 == start { inside = ++seen == wanted }' "$1"
}

# Builds the whole project in ./other with the given options, and runs its quick tests.
build_and_test() {
  cmake -S "$source" -B other "$@"
  cmake --build other
  ctest --test-dir other -j2 -LE 'long|on_demand|packaging' --output-on-failure --no-tests=error
}

# Builds only the library in the given directory, with the given options and warnings as errors.
build_library() {
  directory=$1
  shift
  cmake -S "$source" -B "$directory" -DSARGE_TESTS=OFF -DSARGE_FORTRAN=OFF -DSARGE_WERROR=ON "$@"
  cmake --build "$directory"
}

# The command must print the checksum of events that the main build does.
same_digest() {
  sh "$source/tests/support/same_digest.sh" "$("$build/tests/digest")" "$@"
}
