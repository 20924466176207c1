!> Three jets as a job array. `job_array train` runs once and saves what it has learnt. Then each
!> job runs `job_array` with a SARGE_SEED of its own, which gives it a new stream after the load.
program job_array
  use, intrinsic :: iso_fortran_env, only: int32, real64
  use sarge_mod, only: sargeload, sargesave
  use three_jet_loop, only: give_hints, integrate, report
  implicit none
  integer(int32), parameter :: events = 20000
  real(real64) :: sums(2)
  logical :: training

  training = command_argument_count() > 0
  call give_hints()
  if (.not. training) call sargeload('job_array.sarge')
  sums = integrate(events)
  if (training) call sargesave('job_array.sarge')
  call report(events, sums(1), sums(2))
end program
