c_test(c_input)
c_test(hadrons ON_DEMAND)
c_test(lookahead)
c_test(results ON_DEMAND)
