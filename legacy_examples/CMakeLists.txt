file(GLOB qcd_sources CONFIGURE_DEPENDS paper/matrix_elements/*.c)
add_library(qcd STATIC ${qcd_sources})
sarge_c_target(qcd)
target_include_directories(qcd PUBLIC paper/matrix_elements)
target_link_libraries(qcd PUBLIC m)

if(NOT SARGE_FORTRAN)
  return()
endif()

# What a legacy program has of its own, at the optimisation that it usually gets.
add_library(legacy STATIC support/rambo.f support/rn.f support/three_jets_physics.f
            support/higgs_physics.f)
target_compile_options(legacy PRIVATE -O2)

function(example name)
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE legacy qcd sarge)
endfunction()

function(modern_example name)
  example(${name} ${ARGN})
  sarge_fortran_target(${name})
  target_link_libraries(${name} PRIVATE three_jet_loop)
endfunction()

# A program that differs from another by pairs of an old text and a new one.
function(variant name source)
  file(READ ${source} program)
  set(changes ${ARGN})
  while(changes)
    list(POP_FRONT changes old new)
    string(REPLACE "${old}" "${new}" program "${program}")
  endwhile()
  file(GENERATE OUTPUT ${CMAKE_CURRENT_BINARY_DIR}/${name}.f CONTENT "${program}")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${source})
  example(${name} ${CMAKE_CURRENT_BINARY_DIR}/${name}.f)
endfunction()

variant(three_jets_learn three_jets_after.f "         SUM1 =" "         CALL SARGELEARN(W)\n         SUM1 ="
        "CALL REPORT(NEV,SUM1,SUM2)" "CALL SARGERESULT(SIGMA,ERROR,ITRUST)\n      CALL SHOW(NEV,SIGMA,ERROR)")
variant(three_jets_cut three_jets_after.f "      DO 10" "      CALL SARGECUT(S0)\n      DO 10")
variant(higgs_renamed higgs_before.f "CALL RAMBO" "CALL SARGE")
foreach(name higgs_before higgs_after three_jets_before three_jets_after hadron_jets madgraph_style
        style_1986 check_swap top_pairs les_houches)
  example(${name} ${name}.f)
endforeach()
example(vegas_before vegas_before.f support/drell_yan.f support/vegas.f)
example(vegas_after vegas_after.f support/drell_yan.f)
add_custom_target(example COMMAND ${CMAKE_COMMAND} -P ${CMAKE_CURRENT_SOURCE_DIR}/support/compare.cmake
                  DEPENDS three_jets_before three_jets_after three_jets_learn higgs_before
                          higgs_renamed higgs_after vegas_before vegas_after USES_TERMINAL)

add_library(three_jet_loop STATIC parallel/three_jet_loop.f90)
sarge_fortran_target(three_jet_loop)
target_include_directories(three_jet_loop PUBLIC ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(three_jet_loop PUBLIC sarge::fortran legacy)
modern_example(job_array parallel/job_array.f90)

modern_example(paper_tables paper/paper_tables.f90 paper/paper_runs.f90)
configure_file(../tests/data/paper_tables.txt paper_tables.txt COPYONLY)
add_custom_target(tables COMMAND paper_tables all 0.03 curves.txt USES_TERMINAL)

find_package(OpenMP QUIET COMPONENTS Fortran)
if(OpenMP_Fortran_FOUND)
  modern_example(openmp_jets parallel/openmp_jets.f90)
  target_link_libraries(openmp_jets PRIVATE OpenMP::OpenMP_Fortran)
endif()

option(SARGE_MPI_EXAMPLE "Build and test the MPI example" OFF)
if(SARGE_MPI_EXAMPLE)
  find_package(MPI REQUIRED COMPONENTS Fortran)
  modern_example(mpi_jets parallel/mpi_jets.f90)
  target_link_libraries(mpi_jets PRIVATE MPI::MPI_Fortran)
endif()
