!> Every method and hint, in a host that is built with traps or with -Ofast. The mean weight must be
!> the volume, by quadrature, and three jets must have their cross section.
program host_flags
  use, intrinsic :: iso_fortran_env, only: int32, real64
  use sarge_mod
  use three_jet_loop, only: give_hints, integrate
  implicit none
  integer(int32), parameter :: events = 40000
  real(real64), parameter :: masses(3) = [1, 1, 0], none(100) = 0
  real(real64), parameter :: hair(100) = [1 - 1e-13_real64, none(2:)]
  real(real64) :: p(4, 100), sums(2), weight
  integer(int32) :: method, n, i

  call sargeseed(1, 0)
  call give_hints()
  do method = sarge_method_select, sarge_method_basic
    call sargemethod(method)
    call expect(integrate(events), 6.344985e-6_real64)
    do n = 2, 100
      call sargeln(n, 1e3_real64, none, p, weight)
      if (method <= sarge_method_flat) call sargeln(n, 1.0_real64, hair, p, weight)
    end do
  end do

  call sargereset()
  call sargepartons(3, [21, 21], [6, -6, 21])
  sums = 0
  do i = 1, events
    call sarge(3, 5.0_real64, masses, p, weight)
    call sargelearn(weight)
    sums = sums + [weight, weight**2]
  end do
  call expect(sums, 15.6839001428_real64)

  call sargereset()
  call sargecost(1e-4_real64)
  sums = 0
  do i = 1, 8000
    call sarge(3, 100.0_real64, none, p, weight)
    weight = weight/(p(4, 1) + 0.1_real64)**2
    call sargelearn(weight)
    sums = sums + 5*[weight, 5*weight**2]
  end do
  call expect(sums, acos(-1.0_real64)**2*(log(501.0_real64) - 50/50.1_real64))
  stop ! which reports any floating-point flag that is set

contains

  subroutine expect(found, exact)
    real(real64), intent(in) :: found(2), exact
    if (abs(found(1) - events*exact) < 4.5_real64*sqrt(found(2) - found(1)**2/events)) return
    print *, 'found', found(1)/events, 'expected', exact
    error stop
  end subroutine
end program
