!> The event loop of the parallel examples: e+ e- -> q qbar g, whose cross section is 6.344985e-6.
module three_jet_loop
  use, intrinsic :: iso_fortran_env, only: int32, real64
  use sarge_mod, only: sarge, sargecut, sargelearn, sargepartons
  implicit none
  private
  public :: give_hints, integrate, report

  real(real64), parameter :: et = 100, s0 = et**2/300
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
    subroutine report(events, total, squares)
      import
      integer(int32), intent(in) :: events
      real(real64), intent(in) :: total, squares
    end subroutine
  end interface

contains

  subroutine give_hints()
    call sargecut(s0)
    call sargepartons(3, [-11, 11], [2, -2, 21])
  end subroutine

  !> The sum of the contributions, and of their squares.
  function integrate(events) result(sums)
    integer(int32), intent(in) :: events
    real(real64) :: sums(2), p(4, 3), weight
    real(real64), parameter :: masses(3) = 0
    integer(int32) :: i
    sums = 0
    do i = 1, events
      call sarge(3, et, masses, p, weight)
      if (.not. passes(3, p, s0)) cycle
      weight = weight*flux*qqg(p)
      call sargelearn(weight)
      sums = sums + [weight, weight**2]
    end do
  end function
end module
