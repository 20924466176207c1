fortran_program(generator_type generator_type.f90)
add_test(NAME fortran.generator_type COMMAND generator_type)

set(compile ${CMAKE_Fortran_COMPILER} -fsyntax-only -I${PROJECT_BINARY_DIR}/modules
    ${CMAKE_CURRENT_SOURCE_DIR}/promoted_kinds.f90)
add_test(NAME fortran.default_kinds COMMAND ${compile})
foreach(flag -fdefault-real-8 -fdefault-integer-8)
  add_test(NAME fortran${flag} COMMAND ${compile} ${flag})
  set_tests_properties(fortran${flag} PROPERTIES PASS_REGULAR_EXPRESSION
                       "Type mismatch in argument|is not compatible with dummy")
endforeach()
