# MinGW compiles the library, and links a program that calls it by Intel Fortran's names.
. "$(dirname "$0")/common.sh"
build_library windows -DCMAKE_SYSTEM_NAME=Windows -DCMAKE_C_COMPILER=x86_64-w64-mingw32-gcc
x86_64-w64-mingw32-gcc -x c -I"$source/include" "$source/tests/packaging/client.cpp" -x none \
  -Wl,-u,SARGE,-u,SARGECHECK windows/lib/libsarge.a -o client.exe
x86_64-w64-mingw32-nm client.exe >names
for name in $(nm "$build/lib/libsarge.a" | sed -n 's/.* T \(sarge[a-z0-9]*\)_$/\1/p'); do
  grep -q " T $(echo "$name" | tr a-z A-Z)\$" names
done
grep ' T SARGELEARN$' names
