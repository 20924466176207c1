c_test(matrix_elements)

if(NOT SARGE_FORTRAN)
  return()
endif()

set(three_jets 6.344985e-6)
set(higgs 2.3886E-07)

function(example_test name target value count)
  add_test(NAME ${name} COMMAND sh ${support}/expect_sigma.sh ${value} ${count}
           ${CMAKE_CROSSCOMPILING_EMULATOR} $<TARGET_FILE:${target}> ${ARGN})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT SARGE_SEED=1)
endfunction()

foreach(name three_jets_before three_jets_after three_jets_cut three_jets_learn madgraph_style)
  example_test(example.${name} ${name} ${three_jets} 1)
endforeach()
example_test(example.higgs_before higgs_before ${higgs} 1)
output_test(example.higgs_after "events for 1%.*SARGE report 1: N = 4.*particles (1,2|3,4): mass 9[01]"
            ${CMAKE_COMMAND} -E env SARGE_SEED=1 SARGE_REPORT=1 sh ${support}/expect_sigma.sh ${higgs} 1
            ${CMAKE_CROSSCOMPILING_EMULATOR} $<TARGET_FILE:higgs_after>)
output_test(example.hadron_calls "warm-up:[^%]* 1?[0-9][0-9][0-9] events for 1%"
            ${CMAKE_CROSSCOMPILING_EMULATOR} $<TARGET_FILE:hadron_jets> 1000 60000)
set_tests_properties(example.three_jets_learn example.higgs_after example.hadron_calls
                     PROPERTIES LABELS long)
example_test(example.top_pairs top_pairs 1.39683E-11 1)
example_test(example.style_1986 style_1986 1.300237 2)
example_test(example.hadron_jets hadron_jets same 2 300000 20000)
example_test(on_demand.hadron_jets hadron_jets same 2 50000000 500000)
set_tests_properties(on_demand.hadron_jets PROPERTIES LABELS on_demand)
add_test(NAME example.check_swap COMMAND check_swap)
add_test(NAME example.five_letters COMMAND sh ${CMAKE_CURRENT_SOURCE_DIR}/five_letters.sh three_jets_before.f
         three_jets_after.f WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}/legacy_examples)
output_test(example.paper_tables
            "0.01 RAMBO +6...E-04.*0.01 paper +6...E-04.*6.26E-04.*default +6...E-04"
            sh -c "cd ${PROJECT_BINARY_DIR}/legacy_examples && ./paper_tables qqg 0.01")
if(NOT CMAKE_CROSSCOMPILING)
  add_test(NAME example.vegas COMMAND sh ${support}/expect_sigma.sh same 2
           sh -c "$<TARGET_FILE:vegas_before> && SARGE_SEED=1 $<TARGET_FILE:vegas_after>")
  set_tests_properties(example.vegas PROPERTIES LABELS long FAIL_REGULAR_EXPRESSION "SARGE report")
  add_test(NAME example.job_array COMMAND sh ${support}/expect_sigma.sh ${three_jets} 5
           sh ${CMAKE_CURRENT_SOURCE_DIR}/job_array.sh $<TARGET_FILE:job_array>)
endif()
if(TARGET openmp_jets)
  example_test(example.openmp_jets openmp_jets ${three_jets} 1)
endif()
if(TARGET mpi_jets)
  foreach(ranks 1 2)
    add_test(NAME example.mpi_jets.${ranks} COMMAND sh ${support}/expect_sigma.sh ${three_jets} 1
             ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} ${ranks} $<TARGET_FILE:mpi_jets>)
    set_tests_properties(example.mpi_jets.${ranks} PROPERTIES RUN_SERIAL ON TIMEOUT 120)
  endforeach()
endif()
