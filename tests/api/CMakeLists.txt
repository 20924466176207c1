c_test(c_input)
c_test(hadrons SLOW ON_DEMAND)
c_test(lookahead)
c_test(results SLOW ON_DEMAND)
