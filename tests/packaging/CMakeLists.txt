# Each script says what it shows. They start from a static build with GCC on x86-64.
if(CMAKE_CROSSCOMPILING OR BUILD_SHARED_LIBS OR NOT SARGE_INSTALL OR NOT SARGE_X86_64)
  return()
endif()

foreach(name aarch64 address_sanitizer add_subdirectory clang cpack fetch_content find_package flang
        makefile manual old_processors pkg_config shared thread_sanitizer without_fortran)
  add_test(NAME packaging.${name} COMMAND sh ${CMAKE_CURRENT_SOURCE_DIR}/${name}.sh
           ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR})
  set_tests_properties(packaging.${name} PROPERTIES LABELS packaging TIMEOUT 3600)
endforeach()
set_tests_properties(packaging.aarch64 packaging.address_sanitizer PROPERTIES COST 1000)
