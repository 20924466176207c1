!> Three jets under MPI. Rank 0 trains, and every rank starts from what it has learnt, with a stream
!> of its own. The state passes through a file, so the ranks need a common directory.
program mpi_jets
  use, intrinsic :: iso_fortran_env, only: int32, real64
  use mpi_f08
  use sarge_mod, only: sargefreeze, sargeload, sargesave, sargeseed
  use three_jet_loop, only: give_hints, integrate, report
  implicit none
  integer(int32), parameter :: training = 20000, events = 100000
  integer(int32) :: rank, ranks
  real(real64) :: sums(2), total(2)

  call mpi_init()
  call mpi_comm_rank(mpi_comm_world, rank)
  call mpi_comm_size(mpi_comm_world, ranks)
  call give_hints()
  if (rank == 0) then
    call sargeseed(1, -1)
    sums = integrate(training)
    call sargefreeze()
    call sargesave('mpi_jets.sarge')
  end if
  call mpi_barrier(mpi_comm_world)
  call sargeload('mpi_jets.sarge')
  call sargeseed(1, rank)
  sums = integrate(events/ranks)
  call mpi_reduce(sums, total, 2, mpi_double_precision, mpi_sum, 0, mpi_comm_world)
  if (rank == 0) call report(ranks*(events/ranks), total(1), total(2))
  call mpi_finalize()
end program
