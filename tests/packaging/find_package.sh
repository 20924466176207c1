# An installed prefix that has been moved, through CMake.
. "$(dirname "$0")/common.sh"
install_and_move "$build"
test -f prefix/lib/libsarge.a -a -f prefix/include/sarge.h
if grep -rF -e "$source" -e "$build" -e elsewhere prefix/lib/cmake prefix/lib/pkgconfig; then exit 1; fi
cmake_client -DCMAKE_PREFIX_PATH="$work/prefix"

mkdir parts
cat >parts/CMakeLists.txt <<'END'
cmake_minimum_required(VERSION 3.18)
project(parts NONE)
find_package(sarge 0.1 REQUIRED COMPONENTS ${PARTS} OPTIONAL_COMPONENTS absent)
END
cmake -S parts -B parts/good -DCMAKE_PREFIX_PATH="$work/prefix" -DPARTS="sarge;fortran"
if cmake -S parts -B parts/bad -DCMAKE_PREFIX_PATH="$work/prefix" -DPARTS=no_such_part 2>log; then exit 1; fi
grep "no component 'no_such_part'" log
