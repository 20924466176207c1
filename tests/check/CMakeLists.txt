# SARGECHECK: the variant in dialects.f90, its verdict, and what the report must say.

fortran_program(dialects dialects.f90)
function(dialect_test variant verdict pattern)
  output_test(check.${variant} "^written before the check.*${pattern}.*returned ${verdict}"
              $<TARGET_FILE:dialects> ${variant})
endfunction()

dialect_test(plain 0 "plain weight, no factor of 2 pi, energy last.*SARGE.N.*integral.*1%")
dialect_test(built_in 0 "plain weight")
dialect_test(rotated 0 "plain weight")
dialect_test(six_arguments 0 "plain weight")
dialect_test(random_number 0 "plain weight")
dialect_test(logarithm 1 "logarithmic weight.*CALL SARGELN")
dialect_test(inverse 2 "inverse weight.*then WT = 1/WT")
dialect_test(two_pi 2 "times .2 pi....-8.*then WT = WT..2.PI....-8")
dialect_test(energy_first 2 "energy first.*to the front")
dialect_test(everything 2 "inverse weight, times .2 pi....-8., energy first")
dialect_test(unit 2 "WT = 1 always.*SARGELW")
dialect_test(wrong_weight 3 "is 1.01 times RAMBO's.*factor of its own")
dialect_test(wrong_angles 3 "plain weight.*not uniform.*DISAGREE")
dialect_test(wrong_momenta 3 "not conserved")
dialect_test(forgetful 3 "does not SAVE.*-fno-automatic")
dialect_test(massless_only 3 "right only without masses")
