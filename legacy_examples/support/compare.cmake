# Runs the three versions of the three-jet program, and prints their results side by side.
set(ENV{SARGE_SEED} 1)
set(table "\ne+ e- -> q qbar g, 1000000 events each. Exact: 6.34499E-06 GeV^-2\n\n")
foreach(row "before|RAMBO             " "after|SARGE             " "cut|SARGE with the cut")
  string(REGEX MATCH "(.*)\\|(.*)" row "${row}")
  execute_process(COMMAND ./three_jets_${CMAKE_MATCH_1} OUTPUT_VARIABLE result
                  RESULT_VARIABLE status)
  if(NOT status EQUAL 0)
    message(FATAL_ERROR "three_jets_${CMAKE_MATCH_1} failed: ${status}")
  endif()
  string(APPEND table "  ${CMAKE_MATCH_2} ${result}")
endforeach()
execute_process(COMMAND ${CMAKE_COMMAND} -E echo "${table}")
