!> The functions of include/sarge.h, for the generator type to call.
module sarge_c_api
  use, intrinsic :: iso_c_binding, only: c_char, c_double, c_funptr, c_int32_t, c_int64_t, c_ptr
  implicit none

  abstract interface
    real(c_double) function uniform_source(context) bind(c)
      import
      type(c_ptr), value :: context
    end function
  end interface

  interface
    type(c_ptr) function c_version() bind(c, name='sarge_version')
      import
    end function
    type(c_ptr) function c_create(seed, stream) bind(c, name='sarge_create')
      import
      integer(c_int64_t), value :: seed, stream
    end function
    type(c_ptr) function c_message(g) bind(c, name='sarge_message')
      import
      type(c_ptr), value :: g
    end function
    subroutine c_destroy(g) bind(c, name='sarge_destroy')
      import
      type(c_ptr), value :: g
    end subroutine
    subroutine c_freeze(g) bind(c, name='sarge_freeze')
      import
      type(c_ptr), value :: g
    end subroutine
    subroutine c_seed(g, seed, stream) bind(c, name='sarge_seed')
      import
      type(c_ptr), value :: g
      integer(c_int64_t), value :: seed, stream
    end subroutine
    subroutine c_set_random(g, uniform, context) bind(c, name='sarge_set_random')
      import
      type(c_ptr), value :: g, context
      type(c_funptr), value :: uniform
    end subroutine
    integer(c_int32_t) function c_set_method(g, method) bind(c, name='sarge_set_method')
      import
      type(c_ptr), value :: g
      integer(c_int32_t), value :: method
    end function
    integer(c_int32_t) function c_set_cut(g, s0) bind(c, name='sarge_set_cut')
      import
      type(c_ptr), value :: g
      real(c_double), value :: s0
    end function
    integer(c_int32_t) function c_set_y_cut(g, y) bind(c, name='sarge_set_y_cut')
      import
      type(c_ptr), value :: g
      real(c_double), value :: y
    end function
    integer(c_int32_t) function c_set_jet_cut(g, pt, theta) bind(c, name='sarge_set_jet_cut')
      import
      type(c_ptr), value :: g
      real(c_double), value :: pt, theta
    end function
    integer(c_int32_t) function c_set_partons(g, n, incoming, outgoing) &
        bind(c, name='sarge_set_partons')
      import
      type(c_ptr), value :: g
      integer(c_int32_t), value :: n
      integer(c_int32_t), intent(in) :: incoming(*), outgoing(*)
    end function
    integer(c_int32_t) function c_set_effort(g, candidates) bind(c, name='sarge_set_effort')
      import
      type(c_ptr), value :: g
      integer(c_int32_t), value :: candidates
    end function
    integer(c_int32_t) function c_set_cost(g, seconds) bind(c, name='sarge_set_cost')
      import
      type(c_ptr), value :: g
      real(c_double), value :: seconds
    end function
    integer(c_int32_t) function c_set_axis(g, axis) bind(c, name='sarge_set_axis')
      import
      type(c_ptr), value :: g
      integer(c_int32_t), value :: axis
    end function
    subroutine c_set_process(g, label) bind(c, name='sarge_set_process')
      import
      type(c_ptr), value :: g
      integer(c_int32_t), value :: label
    end subroutine
    integer(c_int32_t) function c_decay(g, part, n, parent, masses, p, weight) &
        bind(c, name='sarge_decay')
      import
      type(c_ptr), value :: g
      integer(c_int32_t), value :: part, n
      real(c_double), intent(in) :: parent(4), masses(*)
      real(c_double), intent(out) :: p(*), weight
    end function
    integer(c_int32_t) function c_draw(g, count, u, weight) bind(c, name='sarge_draw')
      import
      type(c_ptr), value :: g
      integer(c_int32_t), value :: count
      real(c_double), intent(out) :: u(*), weight
    end function
    integer(c_int32_t) function c_add_peak(g, mass, width) bind(c, name='sarge_add_peak')
      import
      type(c_ptr), value :: g
      real(c_double), value :: mass, width
    end function
    integer(c_int32_t) function c_event(g, n, et, masses, p, weight) bind(c, name='sarge_event')
      import
      type(c_ptr), value :: g
      integer(c_int32_t), value :: n
      real(c_double), value :: et
      real(c_double), intent(in) :: masses(*)
      real(c_double), intent(out) :: p(*), weight
    end function
    integer(c_int32_t) function c_event_flat(g, n, et, masses, p, weight) &
        bind(c, name='sarge_event_flat')
      import
      type(c_ptr), value :: g
      integer(c_int32_t), value :: n
      real(c_double), value :: et
      real(c_double), intent(in) :: masses(*)
      real(c_double), intent(out) :: p(*), weight
    end function
    integer(c_int32_t) function c_event_log(g, n, et, masses, p, log_weight) &
        bind(c, name='sarge_event_log')
      import
      type(c_ptr), value :: g
      integer(c_int32_t), value :: n
      real(c_double), value :: et
      real(c_double), intent(in) :: masses(*)
      real(c_double), intent(out) :: p(*), log_weight
    end function
    integer(c_int32_t) function c_event_unweighted(g, n, et, masses, p, weight, excess) &
        bind(c, name='sarge_event_unweighted')
      import
      type(c_ptr), value :: g
      integer(c_int32_t), value :: n
      real(c_double), value :: et
      real(c_double), intent(in) :: masses(*)
      real(c_double), intent(out) :: p(*), weight, excess
    end function
    integer(c_int32_t) function c_batch(g, count, n, et, masses, p, weights) &
        bind(c, name='sarge_batch')
      import
      type(c_ptr), value :: g
      integer(c_int32_t), value :: count, n
      real(c_double), value :: et
      real(c_double), intent(in) :: masses(*)
      real(c_double), intent(out) :: p(*), weights(*)
    end function
    integer(c_int32_t) function c_batch_energies(g, count, n, et, masses, p, weights) &
        bind(c, name='sarge_batch_energies')
      import
      type(c_ptr), value :: g
      integer(c_int32_t), value :: count, n
      real(c_double), intent(in) :: et(*), masses(*)
      real(c_double), intent(out) :: p(*), weights(*)
    end function
    integer(c_int32_t) function c_hadron_event(g, n, roots, masses, x, p, weight) &
        bind(c, name='sarge_hadron_event')
      import
      type(c_ptr), value :: g
      integer(c_int32_t), value :: n
      real(c_double), value :: roots
      real(c_double), intent(in) :: masses(*)
      real(c_double), intent(out) :: x(2), p(*), weight
    end function
    integer(c_int32_t) function c_hadron_batch(g, count, n, roots, masses, x, p, weights) &
        bind(c, name='sarge_hadron_batch')
      import
      type(c_ptr), value :: g
      integer(c_int32_t), value :: count, n
      real(c_double), value :: roots
      real(c_double), intent(in) :: masses(*)
      real(c_double), intent(out) :: x(*), p(*), weights(*)
    end function
    integer(c_int32_t) function c_learn(g, contribution) bind(c, name='sarge_learn')
      import
      type(c_ptr), value :: g
      real(c_double), value :: contribution
    end function
    integer(c_int32_t) function c_learn_batch(g, count, n, masses, p, weights, contributions) &
        bind(c, name='sarge_learn_batch')
      import
      type(c_ptr), value :: g
      integer(c_int32_t), value :: count, n
      real(c_double), intent(in) :: masses(*), p(*), weights(*), contributions(*)
    end function
    integer(c_int32_t) function c_flat_map(g, n, et, masses, u, p, log_density) &
        bind(c, name='sarge_flat_map')
      import
      type(c_ptr), value :: g
      integer(c_int32_t), value :: n
      real(c_double), value :: et
      real(c_double), intent(in) :: masses(*), u(*)
      real(c_double), intent(out) :: p(*), log_density
    end function
    integer(c_int32_t) function c_flat_density(g, n, et, masses, p, log_density) &
        bind(c, name='sarge_flat_density')
      import
      type(c_ptr), value :: g
      integer(c_int32_t), value :: n
      real(c_double), value :: et
      real(c_double), intent(in) :: masses(*), p(*)
      real(c_double), intent(out) :: log_density
    end function
    integer(c_int32_t) function c_antenna_map(g, xi_max, p1, p2, u, k, log_density) &
        bind(c, name='sarge_antenna_map')
      import
      type(c_ptr), value :: g
      real(c_double), value :: xi_max
      real(c_double), intent(in) :: p1(*), p2(*), u(*)
      real(c_double), intent(out) :: k(*), log_density
    end function
    integer(c_int32_t) function c_antenna_density(g, xi_max, p1, p2, k, log_density) &
        bind(c, name='sarge_antenna_density')
      import
      type(c_ptr), value :: g
      real(c_double), value :: xi_max
      real(c_double), intent(in) :: p1(*), p2(*), k(*)
      real(c_double), intent(out) :: log_density
    end function
    integer(c_int32_t) function c_chain_map(g, method, n, et, s0, u, p, log_density) &
        bind(c, name='sarge_chain_map')
      import
      type(c_ptr), value :: g
      integer(c_int32_t), value :: method, n
      real(c_double), value :: et, s0
      real(c_double), intent(in) :: u(*)
      real(c_double), intent(out) :: p(*), log_density
    end function
    integer(c_int32_t) function c_chain_density(g, method, n, et, s0, p, log_density) &
        bind(c, name='sarge_chain_density')
      import
      type(c_ptr), value :: g
      integer(c_int32_t), value :: method, n
      real(c_double), value :: et, s0
      real(c_double), intent(in) :: p(*)
      real(c_double), intent(out) :: log_density
    end function
    integer(c_int32_t) function c_symmetrised_density(g, method, n, et, s0, p, log_density) &
        bind(c, name='sarge_symmetrised_density')
      import
      type(c_ptr), value :: g
      integer(c_int32_t), value :: method, n
      real(c_double), value :: et, s0
      real(c_double), intent(in) :: p(*)
      real(c_double), intent(out) :: log_density
    end function
    integer(c_int32_t) function c_learn_hadron_batch(g, count, n, roots, masses, p, weights, w) &
        bind(c, name='sarge_learn_hadron_batch')
      import
      type(c_ptr), value :: g
      integer(c_int32_t), value :: count, n
      real(c_double), value :: roots
      real(c_double), intent(in) :: masses(*), p(*), weights(*), w(*)
    end function
    integer(c_int32_t) function c_result(g, sigma, error, trust) bind(c, name='sarge_result')
      import
      type(c_ptr), value :: g
      real(c_double), intent(out) :: sigma, error
      integer(c_int32_t), intent(out) :: trust
    end function
    integer(c_int32_t) function c_keep(g, contribution, kept) bind(c, name='sarge_keep')
      import
      type(c_ptr), value :: g
      real(c_double), value :: contribution
      real(c_double), intent(out) :: kept
    end function
    subroutine c_clear_results(g) bind(c, name='sarge_clear_results')
      import
      type(c_ptr), value :: g
    end subroutine
    type(c_ptr) function c_report_text(g) bind(c, name='sarge_report_text')
      import
      type(c_ptr), value :: g
    end function
    integer(c_int32_t) function c_save(g, path) bind(c, name='sarge_save')
      import
      type(c_ptr), value :: g
      character(kind=c_char), intent(in) :: path(*)
    end function
    integer(c_int32_t) function c_load(g, path) bind(c, name='sarge_load')
      import
      type(c_ptr), value :: g
      character(kind=c_char), intent(in) :: path(*)
    end function
    integer(c_int32_t) function c_keep_maximum(g, maximum) bind(c, name='sarge_keep_maximum')
      import
      type(c_ptr), value :: g
      real(c_double), intent(out) :: maximum
    end function
    integer(c_int32_t) function c_fill(g, histogram, bin, contribution) bind(c, name='sarge_fill')
      import
      type(c_ptr), value :: g
      integer(c_int32_t), value :: histogram, bin
      real(c_double), value :: contribution
    end function
    integer(c_int32_t) function c_fill_batch(g, count, histogram, bins, contributions) &
      bind(c, name='sarge_fill_batch')
      import
      type(c_ptr), value :: g
      integer(c_int32_t), value :: count, histogram
      integer(c_int32_t), intent(in) :: bins(*)
      real(c_double), intent(in) :: contributions(*)
    end function
    integer(c_int32_t) function c_bin(g, histogram, bin, sigma, error, trust) bind(c, name='sarge_bin')
      import
      type(c_ptr), value :: g
      integer(c_int32_t), value :: histogram, bin
      real(c_double), intent(out) :: sigma, error
      integer(c_int32_t), intent(out) :: trust
    end function
    integer(c_int32_t) function c_write_bins(g, path) bind(c, name='sarge_write_bins')
      import
      type(c_ptr), value :: g
      character(kind=c_char), intent(in) :: path(*)
    end function
  end interface
end module
