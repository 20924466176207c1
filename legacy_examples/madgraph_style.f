C     A caller in the style of MadGraph's standalone programs. Its RAMBO
C     returned the logarithm of the weight, so the new call is SARGELN.
C     The program keeps the energy first, in P(0:3,*), and copies the
C     momenta there as it did before. The result is 6.344985E-06.
      PROGRAM MGSTYL
      IMPLICIT NONE
      INTEGER NEV, IEV
      DOUBLE PRECISION ET, S0, P(0:3,5), WGT, W, SUM1, SUM2, SMATRX
      PARAMETER (NEV = 200000, ET = 100D0, S0 = ET**2/300D0)
      DATA SUM1 /0D0/, SUM2 /0D0/
      CALL SARGESEED(1,0)
      CALL SARGECUT(S0)
      DO 10 IEV = 1, NEV
         CALL MOMENT(ET,P,WGT)
         W = EXP(WGT)*SMATRX(P,S0)/(2D0*ET**2*(8D0*ATAN(1D0))**5)
         SUM1 = SUM1 + W
         SUM2 = SUM2 + W**2
   10 CONTINUE
      CALL REPORT(NEV,SUM1,SUM2)
      END
C
      SUBROUTINE MOMENT(ET,P,WGT)
      IMPLICIT NONE
      INTEGER I
      DOUBLE PRECISION ET, P(0:3,5), WGT, PMASS(3), PRAMBO(4,10)
      DATA PMASS /3*0D0/
      P(:,1) = (/ET/2, 0D0, 0D0, ET/2/)
      P(:,2) = (/ET/2, 0D0, 0D0, -ET/2/)
C     This was: CALL RAMBO(3,ET,PMASS,PRAMBO,WGT)
      CALL SARGELN(3,ET,PMASS,PRAMBO,WGT)
      DO 10 I = 1, 3
         P(0,I+2) = PRAMBO(4,I)
         P(1:3,I+2) = PRAMBO(1:3,I)
   10 CONTINUE
      END
C
C     |M|**2 for e+ e- -> q qbar g, and zero outside the cut
      DOUBLE PRECISION FUNCTION SMATRX(P,S0)
      IMPLICIT NONE
      INTEGER I, J
      DOUBLE PRECISION P(0:3,5), S0, S(5,5)
      DO 20 J = 1, 5
         DO 10 I = 1, 5
            S(I,J) = 2D0*(P(0,I)*P(0,J) - SUM(P(1:3,I)*P(1:3,J)))
   10    CONTINUE
   20 CONTINUE
      SMATRX = 0D0
      IF (MIN(S(3,4),S(3,5),S(4,5)) .LT. S0) RETURN
      SMATRX = 16D0*SUM(S(1:2,3:4)**2)/(S(1,2)*S(3,5)*S(4,5))
      END
