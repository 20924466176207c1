C     What the example programs have of their own: a matrix element,
C     a cut and a report. None of it changes with the generator.
C
C     |M|**2 for e+ e- -> q qbar g through a photon, with e = g = 1 and
C     unit charge, averaged over spins. The beams are along z.
      DOUBLE PRECISION FUNCTION QQG(P)
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      DIMENSION P(4,3)
      QQG = 32D0*(P(4,1)**2 + P(3,1)**2 + P(4,2)**2 + P(3,2)**2)
     &      /(SIJ(P(1,1),P(1,3))*SIJ(P(1,2),P(1,3)))
      END
C
      DOUBLE PRECISION FUNCTION SIJ(P,Q)
      DOUBLE PRECISION P(4), Q(4)
      SIJ = 2D0*(P(4)*Q(4) - P(1)*Q(1) - P(2)*Q(2) - P(3)*Q(3))
      END
C
C     Whether every pair has 2 p.q >= S0
      LOGICAL FUNCTION PASSES(N,P,S0)
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      DIMENSION P(4,N)
      PASSES = .FALSE.
      DO 20 J = 2, N
         DO 10 I = 1, J-1
            IF (SIJ(P(1,I),P(1,J)) .LT. S0) RETURN
   10    CONTINUE
   20 CONTINUE
      PASSES = .TRUE.
      END
C
C     From the program's own sums
      SUBROUTINE REPORT(NEV,SUM1,SUM2)
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      AVG = SUM1/NEV
      CALL SHOW(NEV,AVG,SQRT(MAX(SUM2/NEV - AVG**2, 0D0)/NEV))
      END
C
C     The mean, its error, the events that an error of 1% takes, and the
C     CPU time since the program or the last report began
      SUBROUTINE SHOW(NEV,SIGMA,ERROR)
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      SAVE BEFORE
      DATA BEFORE /0D0/
      CALL CPU_TIME(TIME)
      WRITE (*,100) SIGMA, ERROR,
     &   NINT(MIN(1D4*NEV*(ERROR/SIGMA)**2,2D9)), TIME - BEFORE
      BEFORE = TIME
  100 FORMAT (1PE12.5, ' +- ', 1PE8.2, I12, ' events for 1%', 0PF8.2,
     &        ' s')
      END
