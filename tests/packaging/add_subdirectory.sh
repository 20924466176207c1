# The source as a part of another project.
. "$(dirname "$0")/common.sh"
cmake_client $narrow -DSUBDIRECTORY="$source"
