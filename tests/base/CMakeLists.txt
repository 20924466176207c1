c_test(streams)
