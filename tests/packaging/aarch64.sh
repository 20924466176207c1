# A cross build passes the quick tests under emulation, and gives the same events.
. "$(dirname "$0")/common.sh"
export QEMU_LD_PREFIX=/usr/aarch64-linux-gnu
build_and_test -DCMAKE_SYSTEM_NAME=Linux -DCMAKE_SYSTEM_PROCESSOR=aarch64 -DSARGE_WERROR=ON \
  -DCMAKE_C_COMPILER=aarch64-linux-gnu-gcc -DCMAKE_Fortran_COMPILER=aarch64-linux-gnu-gfortran \
  -DCMAKE_CROSSCOMPILING_EMULATOR=qemu-aarch64
test "$(qemu-aarch64 other/tests/digest)" = "$("$build/tests/digest")"
