C     e+ e- -> q qbar g at 100 GeV, with the pair masses above a cut.
C     By quadrature, the cross section is 6.344985E-06 GeV**-2.
      PROGRAM JETS3
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      PARAMETER (NEV = 1000000, ET = 100D0, S0 = ET**2/300D0)
      DIMENSION XM(3), P(4,3)
      LOGICAL PASSES
      DATA XM /3*0D0/, SUM1 /0D0/, SUM2 /0D0/
      FLUX = 1D0/(2D0*ET**2*(8D0*ATAN(1D0))**5)
C
      DO 10 IEV = 1, NEV
         CALL SARGE(3,ET,XM,P,WT)
         IF (.NOT. PASSES(3,P,S0)) GOTO 10
         W = WT*FLUX*QQG(P)
         SUM1 = SUM1 + W
         SUM2 = SUM2 + W**2
   10 CONTINUE
      CALL REPORT(NEV,SUM1,SUM2)
      END
