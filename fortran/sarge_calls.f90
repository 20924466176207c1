!> The Fortran 77 calls, checked at compile time, so that promoted kinds (-fdefault-real-8,
!> -fdefault-integer-8) are errors. Programs reach them through sarge_mod, and need only -lsarge.
module sarge_calls
  use, intrinsic :: iso_c_binding, only: c_double, c_float, c_int32_t
  implicit none
  private :: c_double, c_float, c_int32_t, one_event, one_integer, one_real, one_file, no_arguments

  integer(c_int32_t), parameter :: sarge_max_particles = 100, sarge_max_bins = 1000000
  integer(c_int32_t), parameter :: sarge_method_select = 0, sarge_method_flat = 1, &
    sarge_method_polytope = 2, sarge_method_basic = 3
  !> The values of LW
  integer(c_int32_t), parameter :: sarge_weighted = 0, sarge_unweighted = 1
  !> The values of ITRUST
  integer(c_int32_t), parameter :: sarge_trusted = 0, sarge_too_few_events = 1, &
    sarge_still_learning = 2, sarge_heavy_tail = 3, sarge_parts_disagree = 4, &
    sarge_shared_feedback = 5, sarge_unchecked = 6
  !> The verdicts of SARGECHECK
  integer(c_int32_t), parameter :: sarge_call_sarge = 0, sarge_call_sargeln = 1, &
    sarge_convert = 2, sarge_disagree = 3

  abstract interface
    subroutine one_event(n, et, xm, p, wt)
      import
      integer(c_int32_t), intent(in) :: n      !< particles, 2 to 100
      real(c_double), intent(in) :: et, xm(*)  !< total energy, and masses
      real(c_double), intent(inout) :: p(4, *) !< px, py, pz, E; only n columns are written
      real(c_double), intent(out) :: wt        !< the weight; for sargeln its logarithm
    end subroutine
    subroutine one_integer(value)
      import
      integer(c_int32_t), intent(in) :: value
    end subroutine
    subroutine one_real(value)
      import
      real(c_double), intent(in) :: value
    end subroutine
    subroutine one_file(file)
      character(*), intent(in) :: file
    end subroutine
    subroutine no_arguments()
    end subroutine
  end interface
  procedure(one_event) :: sarge, sargeln, sargeflat
  procedure(one_integer) :: sargemethod, sargeeffort, sargeaxis, sargeprocess
  procedure(one_real) :: sargecut, sargeycut, sargelearn, sargecost
  procedure(one_file) :: sargesave, sargeload, sargewritebins
  procedure(no_arguments) :: sargefreeze, sargereset, sargeclear, sargereport

  interface
    subroutine sargelw(n, et, xm, p, wt, lw)
      import
      integer(c_int32_t), intent(in) :: n, lw
      real(c_double), intent(in) :: et, xm(*)
      real(c_double), intent(inout) :: p(4, *)
      real(c_double), intent(out) :: wt
    end subroutine
    subroutine sargebatch(nev, n, et, xm, p, wt)
      import
      integer(c_int32_t), intent(in) :: nev, n
      real(c_double), intent(in) :: et, xm(*)
      real(c_double), intent(out) :: p(4, n, nev), wt(nev)
    end subroutine
    subroutine sargelearnbatch(nev, n, xm, p, wt, w)
      import
      integer(c_int32_t), intent(in) :: nev, n
      real(c_double), intent(in) :: xm(*), p(4, n, nev), wt(nev), w(nev)
    end subroutine
    subroutine sargedecay(ipart, n, parent, xm, p, wt)
      import
      integer(c_int32_t), intent(in) :: ipart, n !< part 0 starts an event, and any other joins it
      real(c_double), intent(in) :: parent(4), xm(*)
      real(c_double), intent(inout) :: p(4, *)   !< in the frame in which the parent is given
      real(c_double), intent(out) :: wt
    end subroutine
    subroutine sargedraw(k, u, wu)
      import
      integer(c_int32_t), intent(in) :: k
      real(c_double), intent(out) :: u(*), wu !< K numbers between 0 and 1, and their weight
    end subroutine
    subroutine sargehadron(n, roots, xm, x1, x2, p, wt)
      import
      integer(c_int32_t), intent(in) :: n
      real(c_double), intent(in) :: roots, xm(*)
      real(c_double), intent(out) :: x1, x2, wt
      real(c_double), intent(inout) :: p(4, *) !< in the laboratory
    end subroutine
    subroutine sargeresult(sigma, error, itrust)
      import
      real(c_double), intent(out) :: sigma, error
      integer(c_int32_t), intent(out) :: itrust
    end subroutine
    subroutine sargekeep(w, wout)
      import
      real(c_double), intent(in) :: w
      real(c_double), intent(out) :: wout
    end subroutine
    subroutine sargemaximum(wmax)
      import
      real(c_double), intent(out) :: wmax
    end subroutine
    subroutine sargefill(ihist, ibin, w)
      import
      integer(c_int32_t), intent(in) :: ihist, ibin
      real(c_double), intent(in) :: w
    end subroutine
    subroutine sargefillbatch(nev, ihist, ibin, w)
      import
      integer(c_int32_t), intent(in) :: nev, ihist, ibin(nev) !< follows sargelearnbatch
      real(c_double), intent(in) :: w(nev)
    end subroutine
    subroutine sargebin(ihist, ibin, sigma, error, itrust)
      import
      integer(c_int32_t), intent(in) :: ihist, ibin
      real(c_double), intent(out) :: sigma, error
      integer(c_int32_t), intent(out) :: itrust
    end subroutine
    subroutine sargepeak(xmass, width)
      import
      real(c_double), intent(in) :: xmass, width
    end subroutine
    subroutine sargeseed(seed, stream)
      import
      integer(c_int32_t), intent(in) :: seed, stream
    end subroutine
    subroutine sargerng(rn)
      import
      real(c_double), external :: rn
    end subroutine
    subroutine sargerng4(rn)
      import
      real(c_float), external :: rn
    end subroutine
    subroutine sargejetcut(pt, theta)
      import
      real(c_double), intent(in) :: pt, theta !< the angle is in radians
    end subroutine
    subroutine sargepartons(n, idin, idout)
      import
      integer(c_int32_t), intent(in) :: n, idin(2), idout(*) !< PDG codes
    end subroutine
    subroutine sargecheck(rambo, n, et, xm, f, nev, verdict)
      import
      external :: rambo
      integer(c_int32_t), intent(in) :: n, nev
      real(c_double), intent(in) :: et, xm(*)
      real(c_double), external :: f !< the integrand f(n, p), or sargeone
      integer(c_int32_t), intent(out) :: verdict
    end subroutine
    real(c_double) function sargeone(n, p)
      import
      integer(c_int32_t), intent(in) :: n
      real(c_double), intent(in) :: p(4, *)
    end function
  end interface
end module
