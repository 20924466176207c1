C     Checks the swap on the three-jet program, before making it.
      PROGRAM CHECK
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      DIMENSION XM(3)
      EXTERNAL RAMBO, XSEC
      DATA XM /3*0D0/
      CALL SARGECHECK(RAMBO,3,100D0,XM,XSEC,200000,IVERD)
      IF (IVERD .GE. 2) STOP 1
      END
C
C     The integrand, with its cuts and without the weight
      DOUBLE PRECISION FUNCTION XSEC(N,P)
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      DIMENSION P(4,N)
      LOGICAL PASSES
      XSEC = 0D0
      IF (PASSES(N,P,1D4/300D0)) XSEC = QQG(P)/(2D4*(8D0*ATAN(1D0))**5)
      END
