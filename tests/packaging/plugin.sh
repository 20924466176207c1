# A plugin that holds the archive can be unloaded before the threads that used it end.
. "$(dirname "$0")/common.sh"
cc -shared -Wl,-u,sarge_ "$build/lib/libsarge.a" -lm -o plugin.so
test "$("$build/tests/plugin_host" ./plugin.so)" = 1.570796
