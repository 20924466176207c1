c_test(learning LONG)
c_test(state_file LONG)
