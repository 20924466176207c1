!> Settings from the serial part hold in all OpenMP threads, also in those that made their own in
!> an earlier region. Settings inside a region stay with their thread.
program openmp_settings
  use, intrinsic :: iso_fortran_env, only: int32, real64
  use omp_lib, only: omp_get_thread_num
  use sarge_mod
  implicit none
  integer(int32), parameter :: threads = 3
  real(real64) :: parallel(0:threads - 1), serial(0:threads - 1)
  integer(int32) :: me

  call sargemethod(sarge_method_polytope)
  !$omp parallel num_threads(threads) private(me)
  me = omp_get_thread_num()
  call sargeycut(0.01_real64*(me + 1))
  !$omp barrier
  parallel(me) = total(me)
  !$omp end parallel
  do me = 0, threads - 1
    call sargeycut(0.01_real64*(me + 1))
    serial(me) = total(me)
  end do
  if (any(abs(parallel - serial) > 0)) error stop 'a thread lost its own cut'

  call sargeycut(0.1_real64)
  serial = [(total(me), me=0, threads - 1)]
  !$omp parallel num_threads(threads) private(me)
  me = omp_get_thread_num()
  parallel(me) = total(me)
  !$omp end parallel
  if (any(abs(parallel - serial) > 0)) error stop 'a thread missed the new cut'

contains

  real(real64) function total(stream)
    integer(int32), intent(in) :: stream
    real(real64) :: p(4, 3, 100), weights(100)
    call sargeseed(1, stream)
    call sargebatch(100, 3, 1.0_real64, [0.0_real64, 0.0_real64, 0.0_real64], p, weights)
    total = sum(weights)
  end function
end program
