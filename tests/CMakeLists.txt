# Tests without a label are quick. "long" marks the statistical runs with many events, and
# "packaging" the builds outside the source tree, which need the packages that .ci/run installs.

add_library(test_support STATIC support/check.c support/data.c support/efficiency.c
            support/paper_recipe.c support/physics.c support/process_run.c support/scenario.c)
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

foreach(name c_input efficiency kinematics learning maps matrix_elements paper_algorithm
        paper_tables rambo_events same_events state_file streams threads three_jets unbiased)
  test_program(test_${name} test_${name}.c)
  add_test(NAME ${name} COMMAND test_${name})
endforeach()
# The slowest start first.
set_tests_properties(efficiency unbiased learning paper_tables PROPERTIES COST 100)

foreach(name efficiency kinematics learning paper_algorithm paper_tables same_events state_file
        three_jets unbiased)
  add_test(NAME long.${name} COMMAND test_${name} --long)
  set_tests_properties(long.${name} PROPERTIES LABELS long TIMEOUT 3600)
endforeach()
test_program(test_soak test_soak.c)
foreach(method selection learning flat polytope basic)
  add_test(NAME long.soak.${method} COMMAND test_soak ${method})
  set_tests_properties(long.soak.${method} PROPERTIES LABELS long TIMEOUT 3600)
endforeach()

test_program(test_lanes test_lanes.c)
add_test(NAME lanes.baseline COMMAND test_lanes)
test_program(has_kernel has_kernel.c)
foreach(kernel ${sarge_wide_kernels})
  test_program(test_lanes_${kernel} test_lanes.c)
  target_compile_options(test_lanes_${kernel} PRIVATE ${sarge_flags_${kernel}})
  add_test(NAME lanes.${kernel} COMMAND has_kernel ${kernel} $<TARGET_FILE:test_lanes_${kernel}>)
  set_tests_properties(lanes.${kernel} PROPERTIES SKIP_RETURN_CODE 77)
endforeach()

test_program(digest digest.c)

if(SARGE_FORTRAN)
  add_subdirectory(fortran)
  add_subdirectory(packaging)
  # The benchmarks need the Fortran RAMBO.
  foreach(name efficiency speed)
    test_program(sarge_${name} benchmark/${name}.c)
    target_link_libraries(sarge_${name} PRIVATE legacy)
    set_target_properties(sarge_${name} PROPERTIES LINKER_LANGUAGE C)
    add_custom_target(${name} COMMAND sarge_${name} USES_TERMINAL)
  endforeach()
endif()
