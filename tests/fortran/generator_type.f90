!> Every procedure of the module's generator type reaches its C function with the right arguments.
module host
  use, intrinsic :: iso_c_binding, only: c_double, c_f_pointer, c_int64_t, c_ptr
  implicit none
contains
  real(c_double) function park_miller(context) bind(c)
    type(c_ptr), value :: context
    integer(c_int64_t), pointer :: state
    call c_f_pointer(context, state)
    state = mod(state*48271, 2147483647_c_int64_t)
    park_miller = real(state, c_double)/2147483647
  end function
end module

program generator_type
  use, intrinsic :: iso_c_binding, only: c_loc
  use, intrinsic :: iso_fortran_env, only: int32, int64, real64
  use host
  use sarge_mod
  implicit none
  real(real64), parameter :: pi = 4*atan(1.0_real64), et = 100, none(3) = 0, s0 = 50
  type(sarge_generator) :: g, other
  integer(int32) :: status
  real(real64) :: p(4, 3), q(4, 3), w, v

  call g%event(3, et, none, p, w, status)
  call check(status == sarge_bad_argument .and. index(g%message(), 'created') > 0, 'no generator')
  call g%create(7_int64, 3_int64, status)
  call other%create(0_int64, 0_int64, status)
  call check(index(sarge_version(), '.') > 1, 'version')
  call same_as_legacy_calls()
  call errors()
  call hadrons_and_results()
  call batches_and_learning()
  call bins()
  call maps()
  call own_variables()
  call host_generator()
  call g%destroy()
  call other%destroy()

contains

  subroutine check(holds, what)
    logical, intent(in) :: holds
    character(*), intent(in) :: what
    if (holds) return
    print '(2a)', 'failed: ', what
    error stop
  end subroutine

  subroutine near(value, expected, tolerance, what)
    real(real64), intent(in) :: value, expected, tolerance
    character(*), intent(in) :: what
    call check(status == sarge_ok .and. abs(value - expected) <= tolerance, what)
  end subroutine

  subroutine same_event(what)
    character(*), intent(in) :: what
    call g%event(3, et, none, p, w, status)
    call sarge(3, et, none, q, v)
    call near(sum(abs(p - q)) + abs(w - v), 0.0_real64, 0.0_real64, what)
  end subroutine

  subroutine same_as_legacy_calls()
    call sargeseed(7, 3)
    call same_event('seed')
    call g%set_y_cut(0.02_real64, status)
    call sargeycut(0.02_real64)
    call same_event('y cut')
    call g%set_jet_cut(10.0_real64, 0.4_real64, status)
    call sargejetcut(10.0_real64, 0.4_real64)
    call same_event('jet cut')
    call g%set_cut(s0, status)
    call sargecut(s0)
    call g%set_effort(24, status)
    call sargeeffort(24)
    call g%set_partons(3, [21, 2], [2, 21, 21], status)
    call sargepartons(3, [21, 2], [2, 21, 21])
    call same_event('cut, effort and partons')
    call g%event_log(3, et, none, p, w, status)
    call sargeln(3, et, none, q, v)
    call near(w, v, 0.0_real64, 'logarithm')
  end subroutine

  subroutine hadrons_and_results()
    real(real64) :: x(2, 2), x1, x2, pair(4, 3, 2), weights(2), sigma(2), error(2), kept(2)
    integer(int32) :: i, trust(2)
    call g%set_axis(1, status)
    call sargeaxis(1)
    call g%add_peak(30.0_real64, 0.1_real64, status)
    call sargepeak(30.0_real64, 0.1_real64)
    do i = 1, 2000
      call g%hadron_event(3, et, none, x(:, 1), p, w, status)
      call sargehadron(3, et, none, x1, x2, q, v)
      call g%learn(w, status)
      call sargelearn(v)
      call g%keep(w, kept(1), status)
      call sargekeep(v, kept(2))
      call near(abs(x(1, 1) - x1) + abs(x(2, 1) - x2) + abs(kept(1) - kept(2)), 0.0_real64, &
                0.0_real64, 'hadrons')
    end do
    call near(sum(q(1, :)), et*(x1 - x2)/2, 1e-12_real64*et, 'beams along x')
    call g%result(sigma(1), error(1), trust(1), status)
    call sargeresult(sigma(2), error(2), trust(2))
    call check(trust(1) == trust(2) .and. trust(1) /= sarge_too_few_events, 'trust')
    call near(sigma(1), sigma(2), 0.0_real64, 'the same result')
    call near(sigma(1), (pi*et)**2/32, 4.5_real64*error(1), 'result')
    call check(index(g%report_text(), 'N = 3, hadrons') > 0, 'report')
    call g%hadron_batch(2, 3, et, none, x, pair, weights, status)
    do i = 1, 2
      call sargehadron(3, et, none, x1, x2, q, v)
      call near(weights(i), v, 0.0_real64, 'hadron batch')
    end do
    call g%learn_hadron_batch(2, 3, et, none, pair, weights, weights, status)
    call check(status == sarge_ok, 'learning from a hadron batch')
    call g%clear_results(status)
    call sargeclear()
    call g%result(sigma(1), error(1), trust(1), status)
    call sargeresult(sigma(2), error(2), trust(2))
    call check(all(trust == sarge_too_few_events), 'clear')
    call sargeflat(3, et, none, q, v)
    call g%event_flat(3, et, none, p, w, status)
    call near(p(1, 1), q(1, 1), 0.0_real64, 'flat')
  end subroutine

  subroutine own_variables()
    type(sarge_generator) :: fresh
    real(real64) :: u(2, 2), sigma, error
    integer(int32) :: i, trust
    call fresh%create(9_int64, 0_int64, status)
    call sargereset()
    call sargeseed(9, 0)
    do i = 1, 3000
      call fresh%draw(2, u(:, 1), w, status)
      call sargedraw(2, u(:, 2), v)
      call near(sum(abs(u(:, 1) - u(:, 2))) + abs(w - v), 0.0_real64, 0.0_real64, 'draw')
      call fresh%learn(w*u(1, 1)*u(2, 1), status)
      call sargelearn(v*u(1, 2)*u(2, 2))
    end do
    call sargeresult(sigma, error, trust)
    call near(sigma, 0.25_real64, 4.5_real64*error, 'the integral over own variables')
    call fresh%destroy()
    call sargereset()
  end subroutine

  subroutine errors()
    call g%set_method(9, status)
    call check(status == sarge_bad_argument .and. index(g%message(), 'method 9') > 0, 'method')
    call g%load('no such file  ', status)
    call check(status == sarge_bad_file .and. index(g%message(), "file'") > 0, 'file')
    call same_event('after errors')
  end subroutine

  subroutine batches_and_learning()
    integer(int32), parameter :: count = 1500
    real(real64), allocatable :: events(:, :, :), weights(:)
    integer(int32) :: i
    allocate (events(4, 3, count), weights(count))
    call g%batch(count, 3, et, none, events, weights, status)
    call sargebatch(count, 3, et, none, events, weights)
    call g%batch_energies(2, 3, [et, 2*et], none, events, weights, status)
    call sargebatch(2, 3, et, none, events(:, :, 3:4), weights(3:4))
    call near(weights(1), weights(3), 0.0_real64, 'batch')
    call near(sum(events(4, :, 2)), 2*et, 1e-11_real64, 'energies')
    do i = 1, count
      call same_event('learning')
      call g%learn(w, status)
      call sargelearn(v)
    end do
    call g%freeze(status)
    call g%save('generator_type.sarge', status)
    call sargeload('generator_type.sarge')
    call same_event('load')

    do i = 1, 3
      call other%batch(count, 3, et, none, events, weights, status)
      call other%learn_batch(count, 3, none, events, weights, weights, status)
    end do
    call near(sum((weights/(pi*et)**2*8 - 1)**2)/count, 0.0_real64, 0.1_real64, 'batch learning')
    call other%load('generator_type.sarge', status)
    call check(status == sarge_ok, 'load into the type')
  end subroutine

  !> Flat weights are the volume, so each bin is known exactly.
  subroutine bins()
    integer(int32), parameter :: count = 300
    real(real64), parameter :: volume = (pi*et)**2/8
    real(real64) :: events(4, 3, count), weights(count), sigma, error
    integer(int32) :: i, trust, unit
    call other%create(1_int64, 0_int64, status)
    call other%set_method(sarge_method_flat, status)
    call other%batch(count, 3, et, none, events, weights, status)
    call other%learn_batch(count, 3, none, events, weights, weights, status)
    call other%fill_batch(count, 2, [(mod(i, 3), i = 1, count)], weights, status)
    call sargereset()
    call sargemethod(sarge_method_flat)
    call sargebatch(count, 3, et, none, events, weights)
    call sargelearnbatch(count, 3, none, events, weights, weights)
    call sargefillbatch(count, 2, [(mod(i, 3), i = 1, count)], weights)
    do i = 1, count
      call other%event(3, et, none, p, w, status)
      call other%fill(2, 1, w, status)
      call sarge(3, et, none, p, w)
      call sargefill(2, 1, w)
    end do
    call other%bin(2, 1, sigma, error, trust, status)
    call near(sigma/volume, 2/3.0_real64, 1e-12_real64, 'a bin')
    call sargebin(2, 1, v, error, trust)
    call near(v, sigma, 0.0_real64, 'the same bin')
    call other%keep_maximum(w, status)
    call sargemaximum(v)
    call near(w/volume, 1.0_real64, 0.2_real64, 'maximum')
    call near(v, w, 0.0_real64, 'the same maximum')
    call sargewritebins('generator_type.bins')
    call other%write_bins('generator_type.bins', status)
    open (newunit=unit, file='generator_type.bins', status='old')
    read (unit, '(//)')
    read (unit, *) i, trust, v
    close (unit, status='delete')
    call near(v/sigma + i + trust, 4.0_real64, 1e-9_real64, 'the file of bins')
  end subroutine

  subroutine maps()
    real(real64), parameter :: u(12) = [3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5, 8]/10.0_real64
    real(real64) :: k(4)
    call g%flat_map(3, et, none, u, p, w, status)
    call near(w, -log((pi*et)**2/8), 1e-12_real64, 'flat map')
    call g%flat_density(3, et, none, p, v, status)
    call near(v, w, 1e-12_real64, 'flat density')
    call g%antenna_map(9.0_real64, p(:, 1), p(:, 2), u, k, w, status)
    call g%antenna_density(9.0_real64, p(:, 1), p(:, 2), k, v, status)
    call near(v, w, 1e-10_real64, 'antenna')
    call g%chain_map(sarge_method_polytope, 3, et, s0, u, p, w, status)
    call g%chain_density(sarge_method_polytope, 3, et, s0, p, v, status)
    call near(v, w, 1e-10_real64, 'chain')
    call g%symmetrised_density(sarge_method_polytope, 3, et, s0, p, v, status)
    call near(v, w, 1e-10_real64, 'three particles have one ring')
  end subroutine

  !> The first event of rambo_original.txt.
  subroutine host_generator()
    integer(int64), target :: state
    state = 1
    call g%set_method(sarge_method_flat, status)
    call g%set_random(park_miller, c_loc(state), status)
    call g%event(2, et, none, p, w, status)
    call near(p(1, 1), -1.0109033329445971e1_real64, 1e-11_real64, 'host generator')
    call g%seed(7_int64, 3_int64, status)
    call sargereset()
    call sargeseed(7, 3)
    call g%event(3, et, none, p, w, status)
    call sargeflat(3, et, none, q, v)
    call near(p(1, 1), q(1, 1), 0.0_real64, 'back to the built-in generator')
  end subroutine
end program
