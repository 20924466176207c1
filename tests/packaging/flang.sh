# Another compiler builds the module from its installed source, and uses the same archive.
. "$(dirname "$0")/common.sh"
install_and_move "$build"
flang-new-19 -c prefix/share/sarge/sarge_mod.f90
flang-new-19 "$source/tests/fortran/generator_type.f90" sarge_mod.o prefix/lib/libsarge.a -o type
./type
flang-new-19 "$source/tests/f77/legacy_input.f" "$examples/support/rambo.f" "$examples/support/rn.f" \
  prefix/lib/libsarge.a -o input
sh "$source/tests/support/expect_exit.sh" 1 "cannot read 'no/such/file'" ./input no_file
flang-new-19 "$source/tests/f77/steps.f90" sarge_mod.o prefix/lib/libsarge.a -o steps
sh "$source/tests/f77/files.sh" "$work/steps"
for flag in -fdefault-real-8 -fdefault-integer-8; do
  if flang-new-19 -fsyntax-only $flag "$source/tests/fortran/promoted_kinds.f90" 2>log; then exit 1; fi
  grep 'is not compatible with dummy' log
done
