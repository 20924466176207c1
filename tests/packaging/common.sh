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

sanitizers="-O2 -g1 -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all"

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

# The same for the events of an object file or an archive.
same_digest_with() {
  cc -O2 -ffp-contract=off -I"$source/include" -I"$source/c" -I"$source/tests/support" \
    "$source/tests/kernel/digest.c" "$build/tests/libtest_support.a" "$1" -no-pie -lm -o digest
  same_digest ./digest
}

leaves_registers_clean() {
  cc "$(find "$build/tests" -name test_guest.c.o)" "$build/tests/libtest_support.a" "$1" -no-pie -lm -o guest
  ./guest registers_are_left_clean
}

# Writes learning.f: the three-jet program with the README's change.
apply_readme_change() {
  loop='/DO 10 /,/CALL REPORT/'
  code_block "$source/README.md" diff 1 | sed -n 's/^[ +]//p' >new
  sed -e '/CALL REPORT/r new' -e "${loop}d" "$examples/three_jets_before.f" >learning.f
}

# The command must print the three-jet cross section, and trust it.
trusted_three_jets() {
  three_jets sh -c '"$@" | tr -d "\r"' sh "$@" | grep 'ITRUST 0'
}

# Prints the folder of a compiler from conda-forge, which is installed on first use.
# Usage: conda_tools NAME PACKAGE...
conda_tools() {
  tools=${SARGE_TOOLS:-${XDG_CACHE_HOME:-$HOME/.cache}/sarge-tools}/$1
  shift
  [ -e "$tools/complete" ] || {
    rm -rf "$tools" && micromamba create -q -y -p "$tools" -c conda-forge "$@" >&2 && touch "$tools/complete"
  }
  echo "$tools/bin"
}

# With the C library of RHEL 7.
old_gcc() {
  echo "$(conda_tools "gcc$1" "gcc_impl_linux-64=$1" "gfortran_impl_linux-64=$1" \
    sysroot_linux-64=2.17)/x86_64-conda-linux-gnu"
}
