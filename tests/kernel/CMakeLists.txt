c_test(kinematics LONG)
c_test(paper_algorithm LONG)
c_test(same_events LONG)
test_program(digest digest.c)
