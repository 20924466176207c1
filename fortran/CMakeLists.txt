add_library(sarge_fortran ${sarge_module_sources})
add_library(sarge::fortran ALIAS sarge_fortran)
sarge_fortran_target(sarge_fortran)
target_link_libraries(sarge_fortran PUBLIC sarge)

# A .mod file serves only the compiler that wrote it, so its directory is named for that.
string(REGEX MATCH "^[0-9]+" major "${CMAKE_Fortran_COMPILER_VERSION}")
set(SARGE_INSTALL_MODULEDIR "${CMAKE_INSTALL_INCLUDEDIR}/sarge/${CMAKE_Fortran_COMPILER_ID}-${major}"
    CACHE STRING "Where sarge_mod.mod is installed")

set_target_properties(sarge_fortran PROPERTIES EXPORT_NAME fortran POSITION_INDEPENDENT_CODE ON
                      VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}
                      Fortran_MODULE_DIRECTORY ${PROJECT_BINARY_DIR}/modules
                      ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib INSTALL_RPATH "$ORIGIN")
target_include_directories(sarge_fortran PUBLIC $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/modules>
                           $<INSTALL_INTERFACE:${SARGE_INSTALL_MODULEDIR}>)
