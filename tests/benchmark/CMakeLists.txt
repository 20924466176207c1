# The benchmarks need the Fortran RAMBO.
foreach(name bins efficiency scores speed zoo)
  test_program(sarge_${name} ${name}.c)
  target_link_libraries(sarge_${name} PRIVATE legacy)
  set_target_properties(sarge_${name} PROPERTIES LINKER_LANGUAGE C)
  add_custom_target(${name} COMMAND sarge_${name} USES_TERMINAL)
endforeach()
