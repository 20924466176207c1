C     The program's own random numbers, in (0,1): a xorshift generator
C     of Marsaglia. The argument is unused.
      DOUBLE PRECISION FUNCTION RN(IDUMMY)
      IMPLICIT NONE
      INTEGER IDUMMY
      INTEGER*8 STATE
      SAVE STATE
      DATA STATE /88172645463325252_8/
      STATE = IEOR(STATE, ISHFT(STATE, 13))
      STATE = IEOR(STATE, ISHFT(STATE, -7))
      STATE = IEOR(STATE, ISHFT(STATE, 17))
      RN = (DBLE(ISHFT(STATE, -12)) + 0.5D0)*2D0**(-52)
      END
