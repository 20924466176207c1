# Every installed path is relative to the prefix, so that the prefix can be moved.

include(CMakePackageConfigHelpers)
set(sarge_config_dir ${CMAKE_INSTALL_LIBDIR}/cmake/sarge)

install(TARGETS sarge EXPORT sarge)
install(FILES include/sarge.h TYPE INCLUDE)
# Users of another Fortran compiler get the modules as one source file.
set(sarge_one_source "")
foreach(file ${sarge_module_sources})
  file(READ ${file} text)
  string(APPEND sarge_one_source "${text}\n")
endforeach()
file(WRITE ${PROJECT_BINARY_DIR}/sarge_mod.f90 "${sarge_one_source}")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${sarge_module_sources})
# And the library as one file.
file(GLOB_RECURSE sarge_all_sources CONFIGURE_DEPENDS c/*.[ch] include/*.h cmake/one_file*)
add_custom_command(OUTPUT ${PROJECT_BINARY_DIR}/sarge.c DEPENDS ${sarge_all_sources} VERBATIM
                   COMMAND ${CMAKE_COMMAND} -P ${PROJECT_SOURCE_DIR}/cmake/one_file.cmake
                           ${PROJECT_BINARY_DIR}/sarge.c)
add_custom_target(sarge_one_file ALL DEPENDS ${PROJECT_BINARY_DIR}/sarge.c)
install(FILES ${PROJECT_BINARY_DIR}/sarge_mod.f90 ${PROJECT_BINARY_DIR}/sarge.c
        DESTINATION ${CMAKE_INSTALL_DATADIR}/sarge)
install(FILES LICENSE README.md CHANGELOG.md CITATION.cff TYPE DOC)
install(DIRECTORY docs legacy_examples TYPE DOC PATTERN CMakeLists.txt EXCLUDE)
if(SARGE_FORTRAN)
  install(TARGETS sarge_fortran EXPORT sarge)
  foreach(module ${sarge_modules})
    install(FILES ${PROJECT_BINARY_DIR}/modules/${module}.mod DESTINATION ${SARGE_INSTALL_MODULEDIR})
  endforeach()
endif()

install(EXPORT sarge NAMESPACE sarge:: FILE sarge-targets.cmake DESTINATION ${sarge_config_dir})
write_basic_package_version_file(sarge-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/sarge-config.cmake ${PROJECT_BINARY_DIR}/sarge-config-version.cmake
        DESTINATION ${sarge_config_dir})

# The path to an installed directory from that of the .pc files.
function(sarge_pc_path variable directory)
  get_filename_component(to ${directory} ABSOLUTE BASE_DIR ${CMAKE_INSTALL_PREFIX})
  get_filename_component(from ${CMAKE_INSTALL_LIBDIR} ABSOLUTE BASE_DIR ${CMAKE_INSTALL_PREFIX})
  file(RELATIVE_PATH path ${from}/pkgconfig ${to})
  set(${variable} "\${pcfiledir}/${path}" PARENT_SCOPE)
endfunction()

sarge_pc_path(sarge_pc_includedir ${CMAKE_INSTALL_INCLUDEDIR})
set(sarge_pc_files sarge.pc)
if(SARGE_FORTRAN)
  sarge_pc_path(sarge_pc_moduledir ${SARGE_INSTALL_MODULEDIR})
  list(APPEND sarge_pc_files sarge-fortran.pc)
endif()
foreach(file ${sarge_pc_files})
  configure_file(cmake/${file}.in ${file} @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/${file} DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endforeach()
