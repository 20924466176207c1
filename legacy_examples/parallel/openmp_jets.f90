!> Three jets on all cores, with one learner. The main thread makes a batch, all threads evaluate
!> it, and the main thread feeds it back. The result is the same for any number of threads.
program openmp_jets
  use, intrinsic :: iso_fortran_env, only: int32, real64
  use sarge_mod, only: sargebatch, sargelearnbatch, sargeseed
  use three_jet_loop, only: contribution, et, give_hints, masses, print_result, read_repeats
  implicit none
  integer(int32), parameter :: events = 1000, batches = 100
  integer(int32) :: batch, i
  real(real64) :: p(4, 3, events), weights(events), w(events)

  call read_repeats()
  call give_hints()
  call sargeseed(1, 0)
  do batch = 1, batches
    call sargebatch(events, 3, et, masses, p, weights)
    !$omp parallel do schedule(dynamic, 10)
    do i = 1, events
      w(i) = contribution(p(:, :, i), weights(i))
    end do
    call sargelearnbatch(events, 3, masses, p, weights, w)
  end do
  call print_result()
end program
