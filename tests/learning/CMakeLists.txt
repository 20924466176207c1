c_test(learning LONG)
c_test(state_file LONG)
c_test(structure LONG)
c_test(zoo LONG)
