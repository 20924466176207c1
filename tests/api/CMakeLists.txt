c_test(c_input)
