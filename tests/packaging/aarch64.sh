# A cross build gives the same events under emulation, and passes the tests that see the processor.
# A third argument names the case of the state file, as most are slow under emulation.
. "$(dirname "$0")/common.sh"
export QEMU_LD_PREFIX=/usr/aarch64-linux-gnu
cmake -S "$source" -B other -DCMAKE_SYSTEM_NAME=Linux -DCMAKE_SYSTEM_PROCESSOR=aarch64 \
  -DSARGE_WERROR=ON -DSARGE_FORTRAN=OFF -DCMAKE_C_COMPILER=aarch64-linux-gnu-gcc
cmake --build other --target digest test_lanes test_rambo_events test_state_file
same_digest qemu-aarch64 other/tests/digest
qemu-aarch64 other/tests/test_lanes
qemu-aarch64 other/tests/test_rambo_events
qemu-aarch64 other/tests/test_state_file "${3:-version_1_goes_on_learning}"
