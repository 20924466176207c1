#!/bin/sh
# Usage: layers.sh SOURCE_DIRECTORY
# Every file of the library lies in a folder that c/README.md lists, and includes only from its own
# folder or from one further down that list. A folder that is not listed belongs to its parent.
set -eu
cd "$1"
find c -name '*.[ch]' -exec awk -F '["`]' '
  function depth_of(path) {
    while (path != "" && !(path in depth)) sub("[^/]*/?$", "", path)
    return path == "" ? 0 : depth[path]
  }
  FILENAME ~ /\.md$/ { if ($1 == "| " && $2 ~ "^c/.*/$") depth[$2] = ++layers; next }
  FNR == 1 && !depth_of(FILENAME) { print FILENAME " is in no layer"; wrong++ }
  /^#include "/ && $2 != "sarge.h" {
    includes++
    if (depth_of("c/" $2) < depth_of(FILENAME)) { print FILENAME ": " $0 " runs upwards"; wrong++ }
  }
  END { print includes " includes in " layers " layers"; exit wrong || !includes }' c/README.md {} +
