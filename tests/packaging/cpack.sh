# The source tarball builds and runs the example, and the .deb made from it serves the same program.
. "$(dirname "$0")/common.sh"
cpack --config "$build/CPackSourceConfig.cmake" -B "$work"
tar xf sarge-*.tar.gz
cd sarge-*/
test -e CMakeLists.txt -a ! -e .git -a ! -e build
cmake --preset default $narrow
cmake --workflow --preset example >example.txt
sh "$source/tests/support/expect_sigma.sh" 6.344985e-6 3 sed '/^H ->/,$d' example.txt
sh "$source/tests/support/expect_sigma.sh" 2.3886E-07 3 sed -e '1,/^H ->/d' -e '/^p p ->/,$d' example.txt
cmake --build build --target sarge_fortran
cmake -B build -DSARGE_TESTS=OFF
cpack --config build/CPackConfig.cmake -B "$work"
cd "$work"
dpkg-deb --info libsarge-dev_*.deb
dpkg-deb --extract libsarge-dev_*.deb root
gfortran $program -Lroot/usr/lib -lsarge -o legacy
three_jets ./legacy
cmake_client -DCMAKE_PREFIX_PATH="$work/root/usr"
