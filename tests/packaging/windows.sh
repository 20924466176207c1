# MinGW compiles the library and the one file. The library has Intel Fortran's names too, and with
# either the three-jet program learns, saves and starts warm under Wine.
. "$(dirname "$0")/common.sh"
build_library windows -DCMAKE_SYSTEM_NAME=Windows -DCMAKE_C_COMPILER=x86_64-w64-mingw32-gcc
x86_64-w64-mingw32-gcc -x c -I"$source/include" "$source/tests/packaging/client.cpp" -x none \
  -Wl,-u,SARGE,-u,SARGECHECK windows/lib/libsarge.a -o client.exe
x86_64-w64-mingw32-nm client.exe >names
for name in $(nm "$build/lib/libsarge.a" | sed -n 's/.* T \(sarge[a-z0-9]*\)_$/\1/p'); do
  grep -q " T $(echo "$name" | tr a-z A-Z)\$" names
done
grep ' T SARGELEARN$' names

export WINEPREFIX="$work/wine" WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml='
trap 'wineserver -k || true; wineserver -w; rm -rf "$work"' EXIT
# Left to itself, the server ends a few seconds after each program, and may cut off the next.
mkdir "$WINEPREFIX"
wineserver -p
fortran=x86_64-w64-mingw32-gfortran
WINEPATH="$(dirname "$($fortran -print-file-name=libgfortran-5.dll)");/usr/x86_64-w64-mingw32/lib"
export WINEPATH
cmake -P "$source/cmake/one_file.cmake"
apply_readme_change
$fortran -O2 learning.f three_jets_physics.f sarge.c -o one_file.exe
$fortran -O2 -static learning.f three_jets_physics.f windows/lib/libsarge.a -o library.exe
export SARGE_STATE=jets.sarge
trusted_three_jets wine one_file.exe
[ -s jets.sarge ]
trusted_three_jets wine library.exe
unset SARGE_STATE

# The program's own output comes before the report, and a second save replaces the first.
for link in -static -dynamic; do
  $fortran ${link#-dynamic} "$source/tests/f77/last_words.f" windows/lib/libsarge.a -o words.exe
  for ending in plain write save; do
    SARGE_REPORT=1 wine words.exe $ending >out
    sed -n 2p out | grep 'MY RESULT 42'
    grep 'SARGE report 16' out
  done
done
[ "$(wc -c <saved.sarge)" -gt 100000 ]
[ "$(ls | grep -c saved)" -eq 1 ]
