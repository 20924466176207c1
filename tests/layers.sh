#!/bin/sh
# Usage: layers.sh SOURCE_DIRECTORY
# Every file of the library lies in a folder that docs/algorithm.md lists, and includes only from its
# own folder or from one further down that list.
set -eu
cd "$1"
find c -name '*.[ch]' -exec awk -F '["/]' '
  FILENAME ~ /\.md$/ { if ($1 == "| `c") depth[$2] = ++layers; next }
  FNR == 1 {
    split(FILENAME, path, "/")
    if (!(path[2] in depth)) { print FILENAME " is in no layer"; wrong++ }
  }
  /^#include "/ && $2 != "sarge.h" {
    includes++
    if (!($2 in depth) || depth[$2] < depth[path[2]]) { print FILENAME ": " $0 " runs upwards"; wrong++ }
  }
  END { print includes " includes in " layers " layers"; exit wrong || !includes }' docs/algorithm.md {} +
