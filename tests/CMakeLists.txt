# A test lies in the folder of its subject. Tests without a label are quick. "long" marks the
# statistical runs with many events, "on_demand" those that are too long for CI, and "packaging" the
# builds outside the source tree, which need the packages that .ci/run installs.

set(support ${CMAKE_CURRENT_SOURCE_DIR}/support)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(test_support STATIC ${support_sources})
sarge_c_target(test_support)
target_include_directories(test_support PUBLIC support)
target_compile_definitions(test_support PUBLIC PROJECT_VERSION="${PROJECT_VERSION}"
                           TEST_DATA_DIRECTORY="${CMAKE_CURRENT_SOURCE_DIR}/data")
target_compile_options(test_support PUBLIC "$<$<COMPILE_LANGUAGE:C>:${sarge_exact_flags}>")
target_link_libraries(test_support PUBLIC qcd sarge_internals)

function(test_program name source)
  add_executable(${name} ${source})
  sarge_c_target(${name})
  target_link_libraries(${name} PRIVATE test_support)
endfunction()

# The quick test of test_NAME.c. With LONG or ON_DEMAND, also its run with more events. With SLOW,
# also that of its slow cases, which counts as long.
function(c_test name)
  test_program(test_${name} test_${name}.c)
  add_test(NAME ${name} COMMAND test_${name})
  foreach(kind ${ARGN})
    string(TOLOWER ${kind} kind)
    string(REPLACE on_demand long option ${kind})
    string(REPLACE slow long label ${kind})
    add_test(NAME ${kind}.${name} COMMAND test_${name} --${option})
    set_tests_properties(${kind}.${name} PROPERTIES LABELS ${label} TIMEOUT 3600)
  endforeach()
endfunction()

# A test that must exit with 0, and print what matches. CTest's own patterns ignore the status.
function(output_test name pattern)
  add_test(NAME ${name} COMMAND sh -c "\"$@\" && echo 'exit status 0'" sh ${ARGN})
  set_tests_properties(${name} PROPERTIES PASS_REGULAR_EXPRESSION "${pattern}.*exit status 0")
endfunction()

function(fortran_program name source)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE three_jet_loop)
endfunction()

add_test(NAME layers COMMAND sh ${CMAKE_CURRENT_SOURCE_DIR}/layers.sh ${PROJECT_SOURCE_DIR})
if(NOT CMAKE_CROSSCOMPILING)
  add_test(NAME no_circles COMMAND sh ${CMAKE_CURRENT_SOURCE_DIR}/no_circles.sh $<TARGET_FILE:sarge_internals>)
endif()
add_test(NAME scripts_can_fail COMMAND sh ${support}/scripts_can_fail.sh ${PROJECT_SOURCE_DIR})
foreach(folder arithmetic base kernel sampling learning api maps f77 examples)
  add_subdirectory(${folder})
endforeach()
if(SARGE_FORTRAN)
  foreach(folder check fortran packaging benchmark)
    add_subdirectory(${folder})
  endforeach()
endif()
