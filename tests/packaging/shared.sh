# The shared library: its name, its symbols, and a client after a move.
. "$(dirname "$0")/common.sh"
cmake -S "$source" -B shared -DBUILD_SHARED_LIBS=ON -DSARGE_TESTS=OFF
cmake --build shared
install_and_move shared
rm -r shared
readelf -d prefix/lib/libsarge.so | grep 'SONAME.*libsarge\.so\.1\]'
nm -D --defined-only prefix/lib/libsarge.so | awk '{ print $3 }' >exported
grep -x sarge_ exported
if grep -v '^sarge' exported; then exit 1; fi
# Apart from the Fortran 77 names, they are those of the header, no more and no fewer.
grep -o 'sarge_[a-z_]*(' prefix/include/sarge.h | tr -d '(' | sort -u >declared
grep '^sarge_.' exported | sort | diff - declared
cmake_client -DCMAKE_PREFIX_PATH="$work/prefix"
