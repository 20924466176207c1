c_test(maps)
