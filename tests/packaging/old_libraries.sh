# Old compilers build the library without a warning, and the one file, and give the same events.
. "$(dirname "$0")/common.sh"
cmake -P "$source/cmake/one_file.cmake"
for compiler in "$(old_gcc 7.5)-gcc" "$(old_gcc 8.5)-gcc" "$(old_gcc 9.5)-gcc" \
  "$(conda_tools clang8 clang=8.0.0)/clang"; do
  rm -rf old
  build_library old -DCMAKE_C_COMPILER="$compiler"
  same_digest_with old/lib/libsarge.a
  "$compiler" -O2 -c sarge.c
  same_digest_with sarge.o
  leaves_registers_clean sarge.o
done
