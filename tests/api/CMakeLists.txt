c_test(c_input)
c_test(hadrons LONG)
c_test(lookahead)
c_test(results LONG)
