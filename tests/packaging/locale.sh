# Under a locale with a decimal comma, the file of bins is the same.
. "$(dirname "$0")/common.sh"
localedef -i de_DE -f UTF-8 "$work/de_DE.UTF-8"
"$build/tests/steps" learn=100 bins=plain
LOCPATH=$work "$build/tests/steps" locale=de_DE.UTF-8 learn=100 bins=german
cmp plain german
grep '^1 1 [0-9][.][0-9]' german
