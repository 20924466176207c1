!> SARGE for modern Fortran. include/sarge.h is the contract, and docs/reference.md the manual.
!>
!> The first part checks the Fortran 77 calls at compile time, so that promoted kinds
!> (-fdefault-real-8, -fdefault-integer-8) are errors. It needs only -lsarge.
!> The second is a generator type, for programs that want several generators, or a status in place
!> of a stop. It needs -lsarge_fortran too.
module sarge_mod
  use, intrinsic :: iso_c_binding, only: c_associated, c_char, c_double, c_f_pointer, c_float, &
    c_funloc, c_funptr, c_int32_t, c_int64_t, c_null_char, c_null_ptr, c_ptr
  implicit none
  private

  public :: sarge, sargeln, sargelw, sargeflat, sargebatch, sargemethod, sargeseed, sargerng, &
    sargerng4, sargecut, sargeycut, sargejetcut, sargepartons, sargelearn, sargefreeze, sargesave, &
    sargeload, sargecheck, sargeone, sargeeffort, sargereset
  public :: sarge_generator, sarge_version

  integer(c_int32_t), parameter, public :: sarge_max_particles = 100
  integer(c_int32_t), parameter, public :: sarge_method_select = 0, sarge_method_flat = 1, &
    sarge_method_polytope = 2, sarge_method_basic = 3
  !> The values of LW
  integer(c_int32_t), parameter, public :: sarge_weighted = 0, sarge_unweighted = 1
  !> The verdicts of SARGECHECK
  integer(c_int32_t), parameter, public :: sarge_call_sarge = 0, sarge_call_sargeln = 1, &
    sarge_convert = 2, sarge_disagree = 3
  !> The status of a generator's procedures
  integer(c_int32_t), parameter, public :: sarge_ok = 0, sarge_bad_argument = 1, &
    sarge_out_of_range = 2, sarge_bad_random = 3, sarge_bad_file = 4, sarge_no_memory = 5

  ! ---- The Fortran 77 calls ----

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
  procedure(one_integer) :: sargemethod, sargeeffort
  procedure(one_real) :: sargecut, sargeycut, sargelearn
  procedure(one_file) :: sargesave, sargeload
  procedure(no_arguments) :: sargefreeze, sargereset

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

  ! ---- The generator type ----

  !> Each procedure is the C function of the same name, with the status as its last argument.
  !> A copy of a generator is the same generator, and is destroyed with it.
  type :: sarge_generator
    private
    type(c_ptr) :: handle = c_null_ptr
  contains
    procedure :: create, destroy, message, seed, set_random
    procedure :: set_method, set_cut, set_y_cut, set_jet_cut, set_partons, set_effort
    procedure :: event, event_log, batch, batch_energies
    procedure :: learn, learn_batch, freeze, save => save_state, load => load_state
    procedure :: flat_map, flat_density, antenna_map, antenna_density
    procedure :: chain_map, chain_density, symmetrised_density
  end type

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
    integer(c_int32_t) function c_event(g, n, et, masses, p, weight) bind(c, name='sarge_event')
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
  end interface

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

  subroutine event(self, n, et, masses, p, weight, status)
    class(sarge_generator), intent(inout) :: self
    integer(c_int32_t), intent(in) :: n
    real(c_double), intent(in) :: et, masses(n)
    real(c_double), intent(out) :: p(4, n), weight
    integer(c_int32_t), intent(out) :: status
    if (ready(self, status)) status = c_event(self%handle, n, et, masses, p, weight)
  end subroutine

  subroutine event_log(self, n, et, masses, p, log_weight, status)
    class(sarge_generator), intent(inout) :: self
    integer(c_int32_t), intent(in) :: n
    real(c_double), intent(in) :: et, masses(n)
    real(c_double), intent(out) :: p(4, n), log_weight
    integer(c_int32_t), intent(out) :: status
    if (ready(self, status)) status = c_event_log(self%handle, n, et, masses, p, log_weight)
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
