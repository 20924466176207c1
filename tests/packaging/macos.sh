# Clang compiles the library to Mach-O, and ld64.lld links it with nothing left undefined but
# functions of the C library. Apple's headers are not at hand, so glibc's stand in.
. "$(dirname "$0")/common.sh"
for file in $(find "$source/c" -name '*.c'); do
  clang --target=arm64-apple-macos11 -std=c11 -D_GNU_SOURCE -U__nonnull -nostdlibinc \
    -isystem /usr/aarch64-linux-gnu/include -I"$source/c" -I"$source/include" -fno-stack-protector \
    -c "$file" -o "$(echo "${file#"$source"/c/}" | tr / _).o"
done
cat >system.tbd <<END
--- !tapi-tbd
tbd-version: 4
targets: [ arm64-macos ]
install-name: /usr/lib/libSystem.B.dylib
exports:
  - targets: [ arm64-macos ]
    symbols: [ dyld_stub_binder, __tlv_bootstrap, ___cxa_atexit, _atexit, $(
      nm -D --defined-only "$(cc -print-file-name=libc.so.6)" "$(cc -print-file-name=libm.so.6)" |
        sed -n 's/^[0-9a-f]* . \([A-Za-z0-9_]*\)@.*/_\1,/p' | sort -u | tr '\n' ' ') _exit ]
...
END
ld64.lld-14 -dylib -arch arm64 -platform_version macos 11.0 11.0 ./*.o system.tbd -o libsarge.dylib
file libsarge.dylib | grep 'Mach-O 64-bit arm64 dynamically linked shared library'
