!> A generator type, for programs that want several generators, or a status in place of a stop.
!> Programs reach it through sarge_mod, and need -lsarge_fortran.
module sarge_objects
  use, intrinsic :: iso_c_binding, only: c_associated, c_f_pointer, c_funloc, c_null_char, c_null_ptr
  use sarge_c_api
  implicit none
  private
  public :: sarge_generator, sarge_version

  !> The status of a generator's procedures
  integer(c_int32_t), parameter, public :: sarge_ok = 0, sarge_bad_argument = 1, &
    sarge_out_of_range = 2, sarge_bad_random = 3, sarge_bad_file = 4, sarge_no_memory = 5

  !> Each procedure is the C function of the same name, with the status as its last argument.
  !> A copy of a generator is the same generator, and is destroyed with it.
  type :: sarge_generator
    private
    type(c_ptr) :: handle = c_null_ptr
  contains
    procedure :: create, destroy, message, seed, set_random
    procedure :: set_method, set_cut, set_y_cut, set_jet_cut, set_partons, set_effort
    procedure :: set_cost, set_axis, add_peak, set_process, decay, draw
    procedure :: event, event_log, event_flat, event_unweighted, batch, batch_energies
    procedure :: hadron_event, hadron_batch, learn_hadron_batch
    procedure :: result, clear_results, keep, keep_maximum, report_text
    procedure :: fill, fill_batch, bin => bin_result, write_bins
    procedure :: learn, learn_batch, freeze, save => save_state, load => load_state
    procedure :: flat_map, flat_density, antenna_map, antenna_density
    procedure :: chain_map, chain_density, symmetrised_density
  end type

contains

  function from_c(pointer) result(text)
    type(c_ptr), intent(in) :: pointer
    character(:), allocatable :: text
    character(kind=c_char), pointer :: letters(:)
    call c_f_pointer(pointer, letters, [huge(0)])
    text = ''
    do while (letters(len(text) + 1) /= c_null_char)
      text = text // letters(len(text) + 1)
    end do
  end function

  !> Whether the generator has been created. If not, that is the status.
  logical function ready(self, status)
    class(sarge_generator), intent(in) :: self
    integer(c_int32_t), intent(out) :: status
    ready = c_associated(self%handle)
    status = merge(sarge_ok, sarge_bad_argument, ready)
  end function

  function sarge_version() result(text)
    character(:), allocatable :: text
    text = from_c(c_version())
  end function

  subroutine create(self, seed, stream, status)
    class(sarge_generator), intent(inout) :: self
    integer(c_int64_t), intent(in) :: seed, stream
    integer(c_int32_t), intent(out) :: status
    call self%destroy()
    self%handle = c_create(seed, stream)
    status = merge(sarge_ok, sarge_no_memory, c_associated(self%handle))
  end subroutine

  subroutine destroy(self)
    class(sarge_generator), intent(inout) :: self
    call c_destroy(self%handle)
    self%handle = c_null_ptr
  end subroutine

  function message(self) result(text)
    class(sarge_generator), intent(in) :: self
    character(:), allocatable :: text
    text = 'the generator has not been created'
    if (c_associated(self%handle)) text = from_c(c_message(self%handle))
  end function

  subroutine seed(self, new_seed, stream, status)
    class(sarge_generator), intent(inout) :: self
    integer(c_int64_t), intent(in) :: new_seed, stream
    integer(c_int32_t), intent(out) :: status
    if (ready(self, status)) call c_seed(self%handle, new_seed, stream)
  end subroutine

  subroutine set_random(self, uniform, context, status)
    class(sarge_generator), intent(inout) :: self
    procedure(uniform_source) :: uniform
    type(c_ptr), intent(in) :: context
    integer(c_int32_t), intent(out) :: status
    if (ready(self, status)) call c_set_random(self%handle, c_funloc(uniform), context)
  end subroutine

  subroutine set_method(self, method, status)
    class(sarge_generator), intent(inout) :: self
    integer(c_int32_t), intent(in) :: method
    integer(c_int32_t), intent(out) :: status
    if (ready(self, status)) status = c_set_method(self%handle, method)
  end subroutine

  subroutine set_cut(self, s0, status)
    class(sarge_generator), intent(inout) :: self
    real(c_double), intent(in) :: s0
    integer(c_int32_t), intent(out) :: status
    if (ready(self, status)) status = c_set_cut(self%handle, s0)
  end subroutine

  subroutine set_y_cut(self, y, status)
    class(sarge_generator), intent(inout) :: self
    real(c_double), intent(in) :: y
    integer(c_int32_t), intent(out) :: status
    if (ready(self, status)) status = c_set_y_cut(self%handle, y)
  end subroutine

  subroutine set_jet_cut(self, pt, theta, status)
    class(sarge_generator), intent(inout) :: self
    real(c_double), intent(in) :: pt, theta
    integer(c_int32_t), intent(out) :: status
    if (ready(self, status)) status = c_set_jet_cut(self%handle, pt, theta)
  end subroutine

  subroutine set_partons(self, n, incoming, outgoing, status)
    class(sarge_generator), intent(inout) :: self
    integer(c_int32_t), intent(in) :: n, incoming(2), outgoing(n)
    integer(c_int32_t), intent(out) :: status
    if (ready(self, status)) status = c_set_partons(self%handle, n, incoming, outgoing)
  end subroutine

  subroutine set_effort(self, candidates, status)
    class(sarge_generator), intent(inout) :: self
    integer(c_int32_t), intent(in) :: candidates
    integer(c_int32_t), intent(out) :: status
    if (ready(self, status)) status = c_set_effort(self%handle, candidates)
  end subroutine

  subroutine set_cost(self, seconds, status)
    class(sarge_generator), intent(inout) :: self
    real(c_double), intent(in) :: seconds
    integer(c_int32_t), intent(out) :: status
    if (ready(self, status)) status = c_set_cost(self%handle, seconds)
  end subroutine

  subroutine set_axis(self, axis, status)
    class(sarge_generator), intent(inout) :: self
    integer(c_int32_t), intent(in) :: axis
    integer(c_int32_t), intent(out) :: status
    if (ready(self, status)) status = c_set_axis(self%handle, axis)
  end subroutine

  subroutine set_process(self, label, status)
    class(sarge_generator), intent(inout) :: self
    integer(c_int32_t), intent(in) :: label
    integer(c_int32_t), intent(out) :: status
    if (ready(self, status)) call c_set_process(self%handle, label)
  end subroutine

  subroutine decay(self, part, n, parent, masses, p, weight, status)
    class(sarge_generator), intent(inout) :: self
    integer(c_int32_t), intent(in) :: part, n
    real(c_double), intent(in) :: parent(4), masses(n)
    real(c_double), intent(out) :: p(4, n), weight
    integer(c_int32_t), intent(out) :: status
    if (ready(self, status)) status = c_decay(self%handle, part, n, parent, masses, p, weight)
  end subroutine

  subroutine draw(self, count, u, weight, status)
    class(sarge_generator), intent(inout) :: self
    integer(c_int32_t), intent(in) :: count
    real(c_double), intent(out) :: u(count), weight
    integer(c_int32_t), intent(out) :: status
    if (ready(self, status)) status = c_draw(self%handle, count, u, weight)
  end subroutine

  subroutine add_peak(self, mass, width, status)
    class(sarge_generator), intent(inout) :: self
    real(c_double), intent(in) :: mass, width
    integer(c_int32_t), intent(out) :: status
    if (ready(self, status)) status = c_add_peak(self%handle, mass, width)
  end subroutine

  subroutine event(self, n, et, masses, p, weight, status)
    class(sarge_generator), intent(inout) :: self
    integer(c_int32_t), intent(in) :: n
    real(c_double), intent(in) :: et, masses(n)
    real(c_double), intent(out) :: p(4, n), weight
    integer(c_int32_t), intent(out) :: status
    if (ready(self, status)) status = c_event(self%handle, n, et, masses, p, weight)
  end subroutine

  subroutine event_flat(self, n, et, masses, p, weight, status)
    class(sarge_generator), intent(inout) :: self
    integer(c_int32_t), intent(in) :: n
    real(c_double), intent(in) :: et, masses(n)
    real(c_double), intent(out) :: p(4, n), weight
    integer(c_int32_t), intent(out) :: status
    if (ready(self, status)) status = c_event_flat(self%handle, n, et, masses, p, weight)
  end subroutine

  subroutine event_log(self, n, et, masses, p, log_weight, status)
    class(sarge_generator), intent(inout) :: self
    integer(c_int32_t), intent(in) :: n
    real(c_double), intent(in) :: et, masses(n)
    real(c_double), intent(out) :: p(4, n), log_weight
    integer(c_int32_t), intent(out) :: status
    if (ready(self, status)) status = c_event_log(self%handle, n, et, masses, p, log_weight)
  end subroutine

  subroutine event_unweighted(self, n, et, masses, p, weight, excess, status)
    class(sarge_generator), intent(inout) :: self
    integer(c_int32_t), intent(in) :: n
    real(c_double), intent(in) :: et, masses(n)
    real(c_double), intent(out) :: p(4, n), weight, excess
    integer(c_int32_t), intent(out) :: status
    if (ready(self, status)) status = c_event_unweighted(self%handle, n, et, masses, p, weight, excess)
  end subroutine

  subroutine batch(self, count, n, et, masses, p, weights, status)
    class(sarge_generator), intent(inout) :: self
    integer(c_int32_t), intent(in) :: count, n
    real(c_double), intent(in) :: et, masses(n)
    real(c_double), intent(out) :: p(4, n, count), weights(count)
    integer(c_int32_t), intent(out) :: status
    if (ready(self, status)) status = c_batch(self%handle, count, n, et, masses, p, weights)
  end subroutine

  subroutine batch_energies(self, count, n, et, masses, p, weights, status)
    class(sarge_generator), intent(inout) :: self
    integer(c_int32_t), intent(in) :: count, n
    real(c_double), intent(in) :: et(count), masses(n)
    real(c_double), intent(out) :: p(4, n, count), weights(count)
    integer(c_int32_t), intent(out) :: status
    if (ready(self, status)) &
      status = c_batch_energies(self%handle, count, n, et, masses, p, weights)
  end subroutine

  subroutine hadron_event(self, n, roots, masses, x, p, weight, status)
    class(sarge_generator), intent(inout) :: self
    integer(c_int32_t), intent(in) :: n
    real(c_double), intent(in) :: roots, masses(n)
    real(c_double), intent(out) :: x(2), p(4, n), weight
    integer(c_int32_t), intent(out) :: status
    if (ready(self, status)) status = c_hadron_event(self%handle, n, roots, masses, x, p, weight)
  end subroutine

  subroutine hadron_batch(self, count, n, roots, masses, x, p, weights, status)
    class(sarge_generator), intent(inout) :: self
    integer(c_int32_t), intent(in) :: count, n
    real(c_double), intent(in) :: roots, masses(n)
    real(c_double), intent(out) :: x(2, count), p(4, n, count), weights(count)
    integer(c_int32_t), intent(out) :: status
    if (ready(self, status)) &
      status = c_hadron_batch(self%handle, count, n, roots, masses, x, p, weights)
  end subroutine

  subroutine learn(self, contribution, status)
    class(sarge_generator), intent(inout) :: self
    real(c_double), intent(in) :: contribution
    integer(c_int32_t), intent(out) :: status
    if (ready(self, status)) status = c_learn(self%handle, contribution)
  end subroutine

  subroutine learn_batch(self, count, n, masses, p, weights, contributions, status)
    class(sarge_generator), intent(inout) :: self
    integer(c_int32_t), intent(in) :: count, n
    real(c_double), intent(in) :: masses(n), p(4, n, count), weights(count), contributions(count)
    integer(c_int32_t), intent(out) :: status
    if (ready(self, status)) &
      status = c_learn_batch(self%handle, count, n, masses, p, weights, contributions)
  end subroutine

  subroutine learn_hadron_batch(self, count, n, roots, masses, p, weights, contributions, status)
    class(sarge_generator), intent(inout) :: self
    integer(c_int32_t), intent(in) :: count, n
    real(c_double), intent(in) :: roots, masses(n), p(4, n, count)
    real(c_double), intent(in) :: weights(count), contributions(count)
    integer(c_int32_t), intent(out) :: status
    if (ready(self, status)) &
      status = c_learn_hadron_batch(self%handle, count, n, roots, masses, p, weights, &
                                    contributions)
  end subroutine

  subroutine result(self, sigma, error, trust, status)
    class(sarge_generator), intent(inout) :: self
    real(c_double), intent(out) :: sigma, error
    integer(c_int32_t), intent(out) :: trust
    integer(c_int32_t), intent(out) :: status
    if (ready(self, status)) status = c_result(self%handle, sigma, error, trust)
  end subroutine

  subroutine keep(self, contribution, kept, status)
    class(sarge_generator), intent(inout) :: self
    real(c_double), intent(in) :: contribution
    real(c_double), intent(out) :: kept
    integer(c_int32_t), intent(out) :: status
    if (ready(self, status)) status = c_keep(self%handle, contribution, kept)
  end subroutine

  subroutine keep_maximum(self, maximum, status)
    class(sarge_generator), intent(inout) :: self
    real(c_double), intent(out) :: maximum
    integer(c_int32_t), intent(out) :: status
    if (ready(self, status)) status = c_keep_maximum(self%handle, maximum)
  end subroutine

  subroutine fill(self, histogram, bin, contribution, status)
    class(sarge_generator), intent(inout) :: self
    integer(c_int32_t), intent(in) :: histogram, bin
    real(c_double), intent(in) :: contribution
    integer(c_int32_t), intent(out) :: status
    if (ready(self, status)) status = c_fill(self%handle, histogram, bin, contribution)
  end subroutine

  subroutine fill_batch(self, count, histogram, bins, contributions, status)
    class(sarge_generator), intent(inout) :: self
    integer(c_int32_t), intent(in) :: count, histogram, bins(count)
    real(c_double), intent(in) :: contributions(count)
    integer(c_int32_t), intent(out) :: status
    if (ready(self, status)) status = c_fill_batch(self%handle, count, histogram, bins, contributions)
  end subroutine

  subroutine bin_result(self, histogram, bin, sigma, error, trust, status)
    class(sarge_generator), intent(inout) :: self
    integer(c_int32_t), intent(in) :: histogram, bin
    real(c_double), intent(out) :: sigma, error
    integer(c_int32_t), intent(out) :: trust, status
    if (ready(self, status)) status = c_bin(self%handle, histogram, bin, sigma, error, trust)
  end subroutine

  subroutine write_bins(self, path, status)
    class(sarge_generator), intent(inout) :: self
    character(*), intent(in) :: path
    integer(c_int32_t), intent(out) :: status
    if (ready(self, status)) status = c_write_bins(self%handle, trim(path) // c_null_char)
  end subroutine

  subroutine clear_results(self, status)
    class(sarge_generator), intent(inout) :: self
    integer(c_int32_t), intent(out) :: status
    if (ready(self, status)) call c_clear_results(self%handle)
  end subroutine

  !> Each line ends with new_line('a').
  function report_text(self) result(text)
    class(sarge_generator), intent(in) :: self
    character(:), allocatable :: text
    text = self%message()
    if (c_associated(self%handle)) text = from_c(c_report_text(self%handle))
  end function

  subroutine freeze(self, status)
    class(sarge_generator), intent(inout) :: self
    integer(c_int32_t), intent(out) :: status
    if (ready(self, status)) call c_freeze(self%handle)
  end subroutine

  subroutine save_state(self, path, status)
    class(sarge_generator), intent(inout) :: self
    character(*), intent(in) :: path
    integer(c_int32_t), intent(out) :: status
    if (ready(self, status)) status = c_save(self%handle, trim(path) // c_null_char)
  end subroutine

  subroutine load_state(self, path, status)
    class(sarge_generator), intent(inout) :: self
    character(*), intent(in) :: path
    integer(c_int32_t), intent(out) :: status
    if (ready(self, status)) status = c_load(self%handle, trim(path) // c_null_char)
  end subroutine

  subroutine flat_map(self, n, et, masses, u, p, log_density, status)
    class(sarge_generator), intent(inout) :: self
    integer(c_int32_t), intent(in) :: n
    real(c_double), intent(in) :: et, masses(n), u(4*n)
    real(c_double), intent(out) :: p(4, n), log_density
    integer(c_int32_t), intent(out) :: status
    if (ready(self, status)) status = c_flat_map(self%handle, n, et, masses, u, p, log_density)
  end subroutine

  subroutine flat_density(self, n, et, masses, p, log_density, status)
    class(sarge_generator), intent(inout) :: self
    integer(c_int32_t), intent(in) :: n
    real(c_double), intent(in) :: et, masses(n), p(4, n)
    real(c_double), intent(out) :: log_density
    integer(c_int32_t), intent(out) :: status
    if (ready(self, status)) status = c_flat_density(self%handle, n, et, masses, p, log_density)
  end subroutine

  subroutine antenna_map(self, xi_max, p1, p2, u, k, log_density, status)
    class(sarge_generator), intent(inout) :: self
    real(c_double), intent(in) :: xi_max, p1(4), p2(4), u(3)
    real(c_double), intent(out) :: k(4), log_density
    integer(c_int32_t), intent(out) :: status
    if (ready(self, status)) status = c_antenna_map(self%handle, xi_max, p1, p2, u, k, log_density)
  end subroutine

  subroutine antenna_density(self, xi_max, p1, p2, k, log_density, status)
    class(sarge_generator), intent(inout) :: self
    real(c_double), intent(in) :: xi_max, p1(4), p2(4), k(4)
    real(c_double), intent(out) :: log_density
    integer(c_int32_t), intent(out) :: status
    if (ready(self, status)) &
      status = c_antenna_density(self%handle, xi_max, p1, p2, k, log_density)
  end subroutine

  subroutine chain_map(self, method, n, et, s0, u, p, log_density, status)
    class(sarge_generator), intent(inout) :: self
    integer(c_int32_t), intent(in) :: method, n
    real(c_double), intent(in) :: et, s0, u(*)
    real(c_double), intent(out) :: p(4, n), log_density
    integer(c_int32_t), intent(out) :: status
    if (ready(self, status)) &
      status = c_chain_map(self%handle, method, n, et, s0, u, p, log_density)
  end subroutine

  subroutine chain_density(self, method, n, et, s0, p, log_density, status)
    class(sarge_generator), intent(inout) :: self
    integer(c_int32_t), intent(in) :: method, n
    real(c_double), intent(in) :: et, s0, p(4, n)
    real(c_double), intent(out) :: log_density
    integer(c_int32_t), intent(out) :: status
    if (ready(self, status)) &
      status = c_chain_density(self%handle, method, n, et, s0, p, log_density)
  end subroutine

  subroutine symmetrised_density(self, method, n, et, s0, p, log_density, status)
    class(sarge_generator), intent(inout) :: self
    integer(c_int32_t), intent(in) :: method, n
    real(c_double), intent(in) :: et, s0, p(4, n)
    real(c_double), intent(out) :: log_density
    integer(c_int32_t), intent(out) :: status
    if (ready(self, status)) &
      status = c_symmetrised_density(self%handle, method, n, et, s0, p, log_density)
  end subroutine

end module
