# The README's lines work with the oldest GCC and the C library of RHEL 7, and give the same events.
. "$(dirname "$0")/common.sh"
old=$(old_gcc 7.5)
cmake -P "$source/cmake/one_file.cmake"
apply_readme_change
"$old-gfortran" -O2 -c sarge.c 2>messages
[ ! -s messages ]
"$old-gfortran" -O2 learning.f three_jets_physics.f sarge.o -o run
trusted_three_jets ./run
same_digest_with sarge.o
leaves_registers_clean sarge.o

# An older one gets one message.
if "$old-gcc" -w -U__GNUC_MINOR__ -D__GNUC_MINOR__=3 -c sarge.c 2>refusal; then exit 1; fi
[ "$(grep -c 'error:' refusal)" -eq 1 ]
grep 'needs GCC 7.4' refusal
