!> Makes the calls that its arguments name, in their order, for the scripts of this folder.
program steps
  use, intrinsic :: iso_c_binding, only: c_associated, c_char, c_int, c_null_char, c_ptr
  use, intrinsic :: iso_fortran_env, only: int32, real64
  use sarge_mod
  implicit none
  interface
    type(c_ptr) function setlocale(category, name) bind(c)
      import
      integer(c_int), value :: category
      character(kind=c_char), intent(in) :: name(*)
    end function
  end interface
  integer(c_int), parameter :: lc_numeric = 1
  character(200) :: word, text
  integer(int32) :: i, number, trust
  real(real64) :: p(4, 3), weight, sigma, error

  do i = 1, command_argument_count()
    call get_command_argument(i, word)
    text = word(index(word, '=') + 1:)
    if (verify(trim(text), '0123456789') == 0) read (text, *) number
    select case (word(:scan(word, '= ') - 1))
    case ('seed'); call sargeseed(number, 0)
    case ('stream'); call sargeseed(5, number)
    case ('load'); call sargeload(trim(text))
    case ('save'); call sargesave(trim(text))
    case ('bins'); call sargewritebins(trim(text))
    case ('freeze'); call sargefreeze()
    case ('report'); call sargereport()
    case ('say'); print '(a)', trim(text)
    case ('report_inside'); print *, reports()
    case ('locale')
      if (.not. c_associated(setlocale(lc_numeric, trim(text)//c_null_char))) error stop 2
    case ('learn'); call learn(number)
    case ('event')
      call sarge(3, 1.0_real64, real([0, 0, 0], real64), p, weight)
      print *, p(1, 1)
    case ('result')
      call sargeresult(sigma, error, trust)
      print *, sigma, error, trust
    case default; error stop 2
    end select
  end do

contains

  subroutine learn(calls)
    integer(int32), intent(in) :: calls
    integer(int32) :: k
    call sargecost(1e-6_real64)
    do k = 1, calls
      call sarge(3, 1.0_real64, real([0, 0, 0], real64), p, weight)
      call sargelearn(weight/(p(4, 1) + 0.01_real64))
      call sargefill(1, 1, weight)
    end do
  end subroutine

  integer(int32) function reports()
    call sargereport()
    reports = 42
  end function
end program
