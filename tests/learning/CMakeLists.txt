c_test(learning ON_DEMAND)
c_test(state_file ON_DEMAND)
c_test(structure LONG)
c_test(zoo LONG)
