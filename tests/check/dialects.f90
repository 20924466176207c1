!> SARGECHECK on each dialect of RAMBO, and on wrong ones. The argument names the variant.
module dialects
  use, intrinsic :: iso_fortran_env, only: int32, real64
  use sarge_mod, only: sarge, sargelw
  implicit none
  character(32) :: variant
  procedure(sarge) :: rambo
  real(real64), external :: rn

contains

  subroutine their_rambo(n, et, xm, p, wt)
    integer(int32), intent(in) :: n
    real(real64), intent(in) :: et, xm(100)
    real(real64), intent(out) :: p(4, 100), wt
    real(real64), parameter :: two_pi = 8*atan(1.0_real64)
    integer(int32), save :: calls = 0
    calls = calls + 1
    call rambo(n, et, xm, p, wt)
    select case (variant)
    case ('logarithm')
      wt = log(wt)
    case ('inverse')
      wt = 1/wt
    case ('two_pi')
      wt = wt*two_pi**(4 - 3*n)
    case ('everything')
      wt = 1/(wt*two_pi**(4 - 3*n))
    case ('unit')
      call sargelw(n, et, xm, p, wt, 1)
    case ('rotated')
      p(1:2, :n) = p(2:1:-1, :n)
    case ('wrong_weight')
      wt = 1.01_real64*wt
    case ('wrong_angles')
      do while (p(3, 1) > 0.8_real64*p(4, 1))
        call rambo(n, et, xm, p, wt)
      end do
    case ('forgetful')
      if (calls > 1) wt = 1.7_real64*wt
    case ('massless_only')
      call rambo(n, et, 0*xm(:n), p, wt)
    case ('wrong_momenta')
      p(1, 1) = 0
    end select
    if (variant == 'energy_first' .or. variant == 'everything') p(:, :n) = cshift(p(:, :n), -1, 1)
  end subroutine

  subroutine rambo_1986(n, et, xm, p, wt, lw)
    integer(int32), intent(in) :: n, lw
    real(real64), intent(in) :: et, xm(100)
    real(real64), intent(out) :: p(4, 100), wt
    if (lw /= 0) error stop 'LW is not 0'
    call rambo(n, et, xm, p, wt)
  end subroutine

  real(real64) function intrinsic_random(dummy)
    integer(int32), intent(in) :: dummy
    call random_number(intrinsic_random)
    if (dummy /= 1) error stop 'the argument is not 1'
  end function

  !> It reads the energy where the dialect has it.
  real(real64) function integrand(n, p)
    integer(int32), intent(in) :: n
    real(real64), intent(in) :: p(4, n)
    integrand = 1/p(merge(1, 4, variant == 'energy_first' .or. variant == 'everything'), n)
    if (integrand < 0) error stop 'the integrand got its momenta in the wrong layout'
  end function
end module

program check_dialects
  use dialects
  use sarge_mod
  implicit none
  real(real64), parameter :: et = 10, masses(4) = [1, 2, 0, 0]
  real(real64) :: p(4, 4), before, after
  integer(int32) :: verdict

  call get_command_argument(1, variant)
  call sargemethod(sarge_method_flat)
  call sargeseed(1, 0)
  call sarge(4, et, masses, p, before)
  call sargeseed(1, 0)
  print '(a)', 'written before the check'
  if (variant == 'six_arguments') then
    call sargecheck(rambo_1986, 4, et, masses, sargeone, 20000, verdict)
  else if (variant == 'built_in') then
    call sargeycut(0.1_real64) ! a hint that does not suit the volume
    call sargecheck(their_rambo, 4, et, masses, sargeone, 20000, verdict)
    call sarge(4, et, masses, p, after)
    if (abs(after - before) > 0) error stop 'the check changed the settings or the stream'
  else
    call sargerng(rn)
    if (variant == 'random_number') call sargerng(intrinsic_random)
    call sargecheck(their_rambo, 4, et, masses, integrand, 50000, verdict)
  end if
  print '(a, i0)', 'returned ', verdict
end program
