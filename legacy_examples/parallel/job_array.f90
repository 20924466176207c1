!> Three jets as a job array. `job_array train` runs once and saves what it has learnt. Then each
!> job runs `job_array` with a SARGE_SEED of its own, which gives it a new stream after the load.
program job_array
  use, intrinsic :: iso_fortran_env, only: int32, real64
  use sarge_mod, only: sarge, sargelearn, sargeload, sargesave
  use three_jet_loop, only: contribution, et, give_hints, masses, print_result
  implicit none
  integer(int32), parameter :: events = 20000
  real(real64) :: p(4, 3), weight
  integer(int32) :: i
  logical :: training

  training = command_argument_count() > 0
  call give_hints()
  if (.not. training) call sargeload('job_array.sarge')
  do i = 1, events
    call sarge(3, et, masses, p, weight)
    call sargelearn(contribution(p, weight))
  end do
  if (training) call sargesave('job_array.sarge')
  call print_result()
end program
