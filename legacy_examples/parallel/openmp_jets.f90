!> Three jets on all cores. The hints are given once, and hold in every thread. Each thread seeds
!> its own stream and learns for itself, so a run with as many threads gives the same events.
program openmp_jets
  use, intrinsic :: iso_fortran_env, only: int32, real64
  use omp_lib, only: omp_get_num_threads, omp_get_thread_num
  use sarge_mod, only: sargeseed
  use three_jet_loop, only: give_hints, integrate, report
  implicit none
  integer(int32), parameter :: events = 100000
  integer(int32) :: share, made
  real(real64) :: sums(2)

  call give_hints()
  sums = 0
  made = 0
  !$omp parallel private(share) reduction(+:sums, made)
  call sargeseed(1, omp_get_thread_num())
  share = events/omp_get_num_threads()
  sums = sums + integrate(share)
  made = made + share
  !$omp end parallel
  call report(made, sums(1), sums(2))
end program
