!> Runs one process to a given precision with each generator, as the paper did.
module paper_runs
  use, intrinsic :: iso_fortran_env, only: int32, int64, real64
  use sarge_mod
  implicit none
  private
  public :: process, run_result, choose_process, least_events, run

  integer(int32), parameter, public :: by_rambo = 1, by_paper = 2, by_default = 3
  character(7), parameter, public :: generator_names(3) = ['RAMBO  ', 'paper  ', 'default']

  type :: process
    character(8) :: name
    integer(int32) :: n, incoming(2), outgoing(6)
    real(real64) :: et, tau, s0, masses(6)
  end type

  type :: run_result
    real(real64) :: sigma, error, seconds
    integer(int64) :: generated, accepted
  end type

  procedure(sarge) :: rambo
  interface
    subroutine qcdinit(name, n, incoming, outgoing, masses)
      import
      character(*), intent(in) :: name
      integer(int32), intent(out) :: n, incoming(2), outgoing(*)
      real(real64), intent(out) :: masses(*)
    end subroutine
    real(real64) function qcdme(p)
      import
      real(real64), intent(in) :: p(4, *)
    end function
    logical function passes(n, p, s0)
      import
      integer(int32), intent(in) :: n
      real(real64), intent(in) :: p(4, n), s0
    end function
  end interface

contains

  function choose_process(name, et, tau) result(this)
    character(*), intent(in) :: name
    real(real64), intent(in) :: et, tau
    type(process) :: this
    this%name = name
    this%et = et
    this%tau = tau
    call qcdinit(name, this%n, this%incoming, this%outgoing, this%masses)
    this%s0 = 2*et**2*tau/(this%n*(this%n - 1))
    call sargecut(this%s0)
    call sargepartons(this%n, this%incoming, this%outgoing)
  end function

  !> Makes an event, and returns its momenta, its weight and the integrand there.
  subroutine next_event(this, generator, p, weight, integrand)
    type(process), intent(in) :: this
    integer(int32), intent(in) :: generator
    real(real64), intent(out) :: p(4, this%n), weight, integrand
    if (generator == by_rambo) then
      call rambo(this%n, this%et, this%masses, p, weight)
    else
      call sarge(this%n, this%et, this%masses, p, weight)
    end if
    integrand = 0
    if (weight <= 0) return
    if (passes(this%n, p, this%s0)) &
      integrand = qcdme(p)*(8*atan(1.0_real64))**(4 - 3*this%n)/(2*this%et**2)
  end subroutine

  !> How many events each generator really needs. A run that has not yet met the peaks underrates
  !> its own error, so the variances come from events of the default method, which does meet them.
  function least_events(this, precision) result(events)
    type(process), intent(in) :: this
    real(real64), intent(in) :: precision
    integer(int64) :: events(3)
    integer(int32), parameter :: pilot = 20000
    type(sarge_generator) :: maps
    real(real64) :: p(4, this%n), weights(3), integrand, sigma, moments(3), flat, antenna
    integer(int32) :: i, status(3)
    call maps%create(0_int64, 0_int64, status(1))
    call sargemethod(sarge_method_select)
    sigma = 0
    moments = 0
    do i = 1, pilot
      call next_event(this, by_default, p, weights(by_default), integrand)
      if (integrand <= 0) cycle
      call maps%flat_density(this%n, this%et, this%masses, p, flat, status(2))
      call maps%symmetrised_density(sarge_method_polytope, this%n, this%et, this%s0, p, antenna, &
                                    status(3))
      if (any(status /= sarge_ok)) error stop 'paper_tables: a density failed'
      weights(by_rambo:by_paper) = exp(-[flat, antenna])
      sigma = sigma + weights(by_default)*integrand/pilot
      moments = moments + weights(by_default)*weights*integrand**2/pilot
    end do
    call maps%destroy()
    events = max(100_int64, ceiling((moments/sigma**2 - 1)/precision**2, int64))
  end function

  !> Stops once it has made the least number of events and its own error is small enough. Writes
  !> the course of the error to the unit `curves`, if that is present.
  function run(this, generator, precision, least, curves) result(outcome)
    type(process), intent(in) :: this
    integer(int32), intent(in) :: generator
    real(real64), intent(in) :: precision
    integer(int64), intent(in) :: least
    integer(int32), intent(in), optional :: curves
    type(run_result) :: outcome
    real(real64) :: p(4, this%n), weight, integrand, total, squares, start, now
    integer(int64) :: next_look
    call sargemethod(merge(sarge_method_polytope, sarge_method_select, generator == by_paper))
    outcome = run_result(0, huge(1.0_real64), 0, 0, 0)
    total = 0
    squares = 0
    call cpu_time(start)
    do while (outcome%generated < least .or. outcome%error > precision*outcome%sigma)
      next_look = outcome%generated + max(20_int64, outcome%generated/50)
      do while (outcome%generated < next_look)
        call next_event(this, generator, p, weight, integrand)
        outcome%generated = outcome%generated + 1
        if (integrand > 0) outcome%accepted = outcome%accepted + 1
        total = total + weight*integrand
        squares = squares + (weight*integrand)**2
      end do
      if (outcome%accepted < 2) cycle
      call cpu_time(now)
      outcome%seconds = now - start
      outcome%sigma = total/real(next_look, real64)
      outcome%error = sqrt(max(squares - total*outcome%sigma, 0.0_real64))/real(next_look, real64)
      if (present(curves)) write (curves, '(a, 1x, f4.2, 1x, a, i12, 2es11.3)') trim(this%name), &
        this%tau, generator_names(generator), next_look, outcome%seconds, &
        outcome%error/outcome%sigma
    end do
  end function
end module
