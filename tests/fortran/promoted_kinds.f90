!> A caller with default kinds. It compiles, unless a flag promotes them.
program promoted_kinds
  use sarge_mod, only: sarge
  implicit none
  integer :: n
  double precision :: et, xm(2), p(4, 2), wt
  n = 2
  et = 1
  xm = 0
  call sarge(n, et, xm, p, wt)
end program
