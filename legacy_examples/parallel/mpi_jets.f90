!> Three jets under MPI, with one learner. Rank 0 makes a batch and shares it out, all ranks evaluate
!> their parts, and rank 0 feeds it back. No other rank calls SARGE.
program mpi_jets
  use, intrinsic :: iso_fortran_env, only: int32, real64
  use mpi_f08
  use sarge_mod, only: sargebatch, sargelearnbatch, sargeseed
  use three_jet_loop, only: contribution, et, give_hints, masses, print_result, read_repeats
  implicit none
  integer(int32), parameter :: least_events = 1000, batches = 100
  integer(int32) :: rank, ranks, share, events, batch, i
  real(real64), allocatable :: p(:, :, :), weights(:), w(:), own_p(:, :, :), own_w(:)

  call mpi_init()
  call mpi_comm_rank(mpi_comm_world, rank)
  call mpi_comm_size(mpi_comm_world, ranks)
  share = (least_events + ranks - 1)/ranks
  events = share*ranks
  allocate (p(4, 3, events), weights(events), w(events), own_p(4, 3, share), own_w(share))
  call read_repeats()
  if (rank == 0) call give_hints()
  if (rank == 0) call sargeseed(1, 0)
  do batch = 1, batches
    if (rank == 0) call sargebatch(events, 3, et, masses, p, weights)
    call mpi_scatter(p, 12*share, mpi_double_precision, own_p, 12*share, mpi_double_precision, &
                     0, mpi_comm_world)
    do i = 1, share
      own_w(i) = contribution(own_p(:, :, i), 1.0_real64)
    end do
    call mpi_gather(own_w, share, mpi_double_precision, w, share, mpi_double_precision, &
                    0, mpi_comm_world)
    if (rank == 0) call sargelearnbatch(events, 3, masses, p, weights, weights*w)
  end do
  if (rank == 0) call print_result()
  call mpi_finalize()
end program
