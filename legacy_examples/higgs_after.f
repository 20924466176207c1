C     The partial width of H -> e+ e- mu+ mu-, through two Z bosons.
C     By quadrature, it is 2.3886E-07 GeV.
      PROGRAM HIGGS
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      PARAMETER (NEV = 1000000, HMASS = 125D0)
      DIMENSION XM(4), P(4,4)
      DATA XM /4*0D0/
      FLUX = 1D0/(2D0*HMASS*(8D0*ATAN(1D0))**8)
C
      DO 10 IEV = 1, NEV
         CALL SARGE(4,HMASS,XM,P,WT)
         W = WT*FLUX*HZZ(P)
         CALL SARGELEARN(W)
   10 CONTINUE
      CALL SARGERESULT(SIGMA,ERROR,ITRUST)
      CALL SHOW(NEV,SIGMA,ERROR)
      IF (ITRUST .NE. 0) CALL SARGEREPORT()
      END
