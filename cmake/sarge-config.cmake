# Defines sarge::sarge, and sarge::fortran if the module was built.
include(${CMAKE_CURRENT_LIST_DIR}/sarge-targets.cmake)
