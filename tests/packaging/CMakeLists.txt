# Each script says what it shows. They start from a static build with GCC on x86-64.
if(CMAKE_CROSSCOMPILING OR BUILD_SHARED_LIBS OR NOT SARGE_INSTALL OR NOT SARGE_X86_64)
  return()
endif()

add_executable(plugin_host plugin_host.c)
sarge_c_target(plugin_host)
target_link_libraries(plugin_host PRIVATE ${CMAKE_DL_LIBS} ${sarge_thread_flag})

foreach(name aarch64 address_sanitizer add_subdirectory clang cpack eight_lanes fetch_content
        find_package flang les_houches locale macos makefile manual old_cmake old_gcc old_processors
        one_file pkg_config plugin shared static thread_sanitizer windows without_fortran)
  add_test(NAME packaging.${name} COMMAND sh ${CMAKE_CURRENT_SOURCE_DIR}/${name}.sh
           ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR})
  set_tests_properties(packaging.${name} PROPERTIES LABELS packaging TIMEOUT 3600)
endforeach()
set_tests_properties(packaging.aarch64 packaging.address_sanitizer packaging.clang PROPERTIES COST 1000)
foreach(name all_sanitized old_libraries)
  add_test(NAME on_demand.${name} COMMAND sh ${CMAKE_CURRENT_SOURCE_DIR}/${name}.sh
           ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR})
  set_tests_properties(on_demand.${name} PROPERTIES LABELS on_demand TIMEOUT 3600)
endforeach()
add_test(NAME on_demand.aarch64 COMMAND sh ${CMAKE_CURRENT_SOURCE_DIR}/aarch64.sh
         ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR} version_1_opens_whole)
add_test(NAME on_demand.old_processors COMMAND sh ${CMAKE_CURRENT_SOURCE_DIR}/old_processors.sh
         ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR} long)
set_tests_properties(on_demand.aarch64 on_demand.old_processors PROPERTIES LABELS on_demand TIMEOUT 3600)
