# cpack makes a .deb, and cpack --config CPackSourceConfig.cmake a source tarball.

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The SARGE library contributors" CACHE STRING "Maintainer of the .deb")
set(CPACK_DEBIAN_PACKAGE_NAME libsarge-dev)
set(CPACK_DEBIAN_PACKAGE_SECTION libdevel)
set(CPACK_DEBIAN_PACKAGE_DEPENDS libc6-dev)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)

set(CPACK_SOURCE_GENERATOR TGZ)
set(CPACK_SOURCE_PACKAGE_FILE_NAME sarge-${PROJECT_VERSION})
set(CPACK_SOURCE_IGNORE_FILES)
foreach(ignored ${PROJECT_SOURCE_DIR}/.git ${PROJECT_SOURCE_DIR}/build ${PROJECT_BINARY_DIR})
  string(REGEX REPLACE "([][+.*?()^$])" "\\\\\\1" pattern "${ignored}")
  list(APPEND CPACK_SOURCE_IGNORE_FILES "^${pattern}(/|$)")
endforeach()
set(CPACK_VERBATIM_VARIABLES ON)
include(CPack)
