!> The event loop of the parallel examples: e+ e- -> q qbar g, whose cross section is 6.344985e-6.
module three_jet_loop
  use, intrinsic :: iso_fortran_env, only: int32, real64
  use sarge_mod, only: sarge, sargecut, sargelearn, sargepartons, sargeresult
  implicit none
  private
  public :: contribution, give_hints, integrate, print_result, read_repeats

  real(real64), parameter, public :: et = 100, masses(3) = 0
  real(real64), parameter :: s0 = et**2/300
  integer(int32) :: repeats = 1
  real(real64), parameter :: flux = 1/(2*et**2*(8*atan(1.0_real64))**5)

  ! From three_jets_physics.f
  interface
    real(real64) function qqg(p)
      import
      real(real64), intent(in) :: p(4, 3)
    end function
    logical function passes(n, p, cut)
      import
      integer(int32), intent(in) :: n
      real(real64), intent(in) :: p(4, n), cut
    end function
  end interface

contains

  subroutine give_hints()
    call sargecut(s0)
    call sargepartons(3, [-11, 11], [2, -2, 21])
  end subroutine

  !> A program's argument makes the integrand that many times as costly, to show how runs scale.
  subroutine read_repeats()
    character(16) :: argument
    if (command_argument_count() == 0) return
    call get_command_argument(1, argument)
    read (argument, *) repeats
  end subroutine

  real(real64) function contribution(p, weight)
    real(real64), intent(in) :: p(4, 3), weight
    integer(int32) :: i
    contribution = 0
    if (.not. passes(3, p, s0)) return
    do i = 1, repeats
      contribution = contribution + weight*flux*qqg(p)/repeats
    end do
  end function

  subroutine print_result()
    real(real64) :: sigma, error
    integer(int32) :: trust
    call sargeresult(sigma, error, trust)
    print '(es13.6, a, es9.2, a, i0)', sigma, ' +-', error, '  ITRUST = ', trust
  end subroutine

  !> The sum of the contributions, and of their squares.
  function integrate(events) result(sums)
    integer(int32), intent(in) :: events
    real(real64) :: sums(2), p(4, 3), weight
    integer(int32) :: i
    sums = 0
    do i = 1, events
      call sarge(3, et, masses, p, weight)
      weight = contribution(p, weight)
      call sargelearn(weight)
      sums = sums + [weight, weight**2]
    end do
  end function
end module
