# With no Fortran compiler to be found, the library still builds, Fortran 77 calls included.
. "$(dirname "$0")/common.sh"
mkdir bin
for tool in cc as ld ar ranlib make sh uname; do ln -s "$(command -v $tool)" bin; done
cmake=$(command -v cmake)
PATH="$work/bin" FC=/nonexistent "$cmake" -S "$source" -B plain -DSARGE_TESTS=OFF $narrow
grep -x 'SARGE_FORTRAN:BOOL=OFF' plain/CMakeCache.txt
PATH="$work/bin" "$cmake" --build plain
install_and_move plain
cc -x c -std=c99 "$source/tests/packaging/client.cpp" $(pkg-config --cflags --libs sarge) -o client
three_jets ./client
gfortran $program prefix/lib/libsarge.a -o legacy
three_jets ./legacy
