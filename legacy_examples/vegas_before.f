C     p p -> l- l+ jet at 13 TeV, in pb. The program has three variables
C     of its own: two for the parton fractions, and one for a helicity.
      PROGRAM ZPLUSJ
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      PARAMETER (NEV = 300000)
      EXTERNAL FXN
      CALL VEGAS(3,FXN,NEV/10,10,SIGMA,ERROR)
      CALL SHOW(NEV,SIGMA,ERROR)
      END
C
      DOUBLE PRECISION FUNCTION FXN(X)
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      PARAMETER (ROOTS = 13D3, TAUMIN = (90D0/ROOTS)**2)
      DIMENSION X(3), XM(3), P(4,3)
      DATA XM /3*0D0/
      TAU = TAUMIN**X(1)
      X1 = TAU**X(2)
      IHEL = INT(8D0*X(3))
      ET = ROOTS*SQRT(TAU)
      CALL RAMBO(3,ET,XM,P,WT)
      FXN = WT*8D0*TAU*LOG(TAUMIN)*LOG(TAU)*ZJET(X1,TAU/X1,ET,IHEL,P)
      END
