# Processors without AVX-512, or without AVX, get a kernel that they can run, and the same events.
# A third argument "long" compares many more, which is slow under emulation.
. "$(dirname "$0")/common.sh"
length=${3:-short}
for processor in Haswell Nehalem; do
  sh "$source/tests/support/same_digest.sh" "$("$build/tests/digest" "$length")" \
    qemu-x86_64 -cpu $processor "$build/tests/digest" "$length"
done
