# Bad input, state files, threads and fits make no bad access, no leak and no undefined behaviour.
# all_sanitized.sh does the same for every quick test and every kernel.
. "$(dirname "$0")/common.sh"
cmake -S "$source" -B other -DCMAKE_BUILD_TYPE=None -DCMAKE_C_FLAGS="$sanitizers" -DSARGE_FORTRAN=OFF $narrow
cmake --build other --target digest test_c_input test_state_file test_threads test_results
same_digest other/tests/digest
other/tests/test_c_input
other/tests/test_threads
other/tests/test_state_file version_1_opens_whole bad_files_change_nothing fuzz
other/tests/test_results mean_and_error survives_a_save advice
