!> The seven tables of van Hameren, Kleiss and Draggiotis, hep-ph/0004047, next to the printed ones.
!>
!>   paper_tables [process | all] [precision] [file for the curves of the error]
program paper_tables
  use, intrinsic :: iso_fortran_env, only: error_unit, int32, int64, output_unit, real64
  use paper_runs
  use sarge_mod, only: sargeseed
  implicit none

  !> A row of paper_tables.txt.
  type :: printed_row
    character(8) :: name, generator
    real(real64) :: et, tau, sigma, seconds
    integer(int64) :: generated, accepted
  end type

  type(printed_row), allocatable :: rows(:)
  character(1024) :: wanted, text
  real(real64) :: precision
  integer(int32), allocatable :: curves ! absent as an argument while it is not allocated
  integer(int32) :: i, status, done, columns

  wanted = 'all'
  text = '0.03'
  if (command_argument_count() >= 1) call get_command_argument(1, wanted)
  if (command_argument_count() >= 2) call get_command_argument(2, text)
  read (text, *, iostat=status) precision
  if (status /= 0) precision = 0
  if (.not. (precision >= 1e-4_real64 .and. precision < 1)) &
    call fail('the precision must be a fraction such as 0.03, not "' // trim(text) // '"')
  call read_printed_rows()
  columns = count(rows%generator == 'sarge' .and. (rows%name == wanted .or. wanted == 'all'))
  if (columns == 0) call fail('no table for "' // trim(wanted) // &
                              '": take all, qqg, qqqq, qqQQ, qqgg, qqqqg, qqQQg or qqggg')
  if (command_argument_count() >= 3) then
    call get_command_argument(3, text)
    allocate (curves)
    open (newunit=curves, file=text, action='write', status='replace', iostat=status)
    if (status /= 0) call fail('cannot write "' // trim(text) // '"')
  end if

  print '(a)', 'sigma is in the normalisation of the paper: GeV^-2 times sqrt(s)/GeV, and times 4', &
    'for identical quarks. "default" has the cut and the partons. The printed times are from', &
    'a 440 MHz processor.'
  call sargeseed(1, 0)
  done = 0
  do i = 1, size(rows, kind=int32)
    if (rows(i)%generator == 'sarge' .and. (rows(i)%name == wanted .or. wanted == 'all')) &
      call print_column(i)
  end do
  deallocate (rows)
  if (allocated(curves)) deallocate (curves)

contains

  subroutine fail(cause)
    character(*), intent(in) :: cause
    write (error_unit, '(2a)') 'paper_tables: error: ', cause
    stop 1
  end subroutine

  !> The build puts the file next to the program.
  subroutine read_printed_rows()
    character(4096) :: line
    type(printed_row) :: row
    integer(int32) :: file
    call get_command_argument(0, line)
    line = line(:index(line, '/', back=.true.)) // 'paper_tables.txt'
    open (newunit=file, file=line, action='read', status='old', iostat=status)
    if (status /= 0) call fail('cannot read "' // trim(line) // '"')
    allocate (rows(0))
    do
      read (file, '(a)', iostat=status) line
      if (status /= 0) exit
      if (line(1:1) == '#') cycle
      read (line, *) row%name, row%et, row%tau, row%generator, row%sigma, row%generated, &
        row%accepted, row%seconds
      rows = [rows, row]
    end do
    close (file)
  end subroutine

  !> One value of tau. The row for RAMBO, where the paper has one, follows that for its SARGE.
  subroutine print_column(first)
    integer(int32), intent(in) :: first
    type(process) :: this
    type(run_result) :: outcome
    integer(int64) :: least(3)
    integer(int32) :: generator, row
    real(real64) :: unit
    this = choose_process(trim(rows(first)%name), rows(first)%et, rows(first)%tau)
    unit = this%et*merge(4, 1, this%name(1:4) == 'qqqq')
    if (mod(done, 4) == 0) print '(/, 3a, i0, a, t62, a, /, a)', 'e+ e- -> ', trim(this%name), &
      ' at ', nint(this%et), ' GeV', '| as printed', &
      ' tau            sigma error  generated  accepted    seconds  |    sigma generated accepted seconds'
    least = least_events(this, precision)
    done = done + 1
    do generator = by_rambo, by_default
      outcome = run(this, generator, precision, least(generator), curves)
      write (*, '(f4.2, 1x, a, es9.2, f5.1, a, i11, i10, f11.4, a)', advance='no') this%tau, &
        generator_names(generator), unit*outcome%sigma, 100*outcome%error/outcome%sigma, '%', &
        outcome%generated, outcome%accepted, outcome%seconds, '  |'
      row = min(merge(first + 1, first, generator == by_rambo), size(rows, kind=int32))
      if (generator == by_default) then
        print '(t31, a, i0, a, i0, a)', '[', done, '/', columns, ']'
      else if (generator == by_paper .or. rows(row)%generator == 'rambo') then
        print '(es9.2, i10, i9, i8)', rows(row)%sigma, rows(row)%generated, rows(row)%accepted, &
          nint(rows(row)%seconds)
      else
        print '(a)', ''
      end if
      flush (output_unit)
    end do
  end subroutine
end program
