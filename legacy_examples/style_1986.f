C     A caller of the 1986 RAMBO, which has a sixth argument LW, with a
C     REAL*4 random function of its own. Only the name has changed, and
C     SARGERNG4 keeps the program's generator in charge.
C
C     It finds the mean energy of the massless particle in a decay
C     5 -> 1 + 1 + 0, which is 1.300237 by quadrature: first from
C     weighted events, then from unweighted ones.
      PROGRAM OLD
      IMPLICIT REAL*8 (A-H,O-Z)
      PARAMETER (NEV = 100000, VOLUME = 15.6839001428D0)
      DIMENSION XM(100), P(4,100)
      REAL*4 RAN24
      EXTERNAL RAN24
      DATA XM /2*1D0, 98*0D0/
      CALL SARGERNG4(RAN24)
      DO 20 LW = 0, 1
         SUM1 = 0D0
         SUM2 = 0D0
         DO 10 IEV = 1, NEV
C           This was: CALL RAMBO(3,5D0,XM,P,WT,LW)
            CALL SARGELW(3,5D0,XM,P,WT,LW)
            IF (LW .EQ. 0) WT = WT/VOLUME
            SUM1 = SUM1 + WT*P(4,3)
            SUM2 = SUM2 + (WT*P(4,3))**2
   10    CONTINUE
         CALL REPORT(NEV,SUM1,SUM2)
   20 CONTINUE
      END
C
      REAL*4 FUNCTION RAN24(IDUMMY)
      REAL*8 RN
      RAN24 = REAL(RN(IDUMMY))
      END
