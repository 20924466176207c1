!> SARGE for modern Fortran. include/sarge.h is the contract, and docs/reference.md the manual.
module sarge_mod
  use sarge_calls
  use sarge_objects
  implicit none
end module
