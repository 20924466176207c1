# An installed prefix that has been moved, through CMake.
. "$(dirname "$0")/common.sh"
install_and_move "$build"
test -f prefix/lib/libsarge.a -a -f prefix/include/sarge.h
if grep -rF -e "$source" -e "$build" -e elsewhere prefix/lib/cmake prefix/lib/pkgconfig; then exit 1; fi
cmake_client -DCMAKE_PREFIX_PATH="$work/prefix"
