# Processors without AVX-512, or without AVX, get a kernel that they can run, and the same events.
. "$(dirname "$0")/common.sh"
for processor in Haswell Nehalem; do
  same_digest qemu-x86_64 -cpu $processor "$build/tests/digest"
done
