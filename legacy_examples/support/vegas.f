C     A small VEGAS (G. P. Lepage, J. Comput. Phys. 27 (1978) 192), for
C     up to 10 variables. The first half of its iterations only adapts
C     the grid, and the others give the mean and its error.
      SUBROUTINE VEGAS(NDIM,FXN,NCALL,ITMX,AVG,SD)
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      PARAMETER (NB = 48)
      DIMENSION EDGE(0:NB,10), SQUARE(NB,10), X(10), IBIN(10)
      EXTERNAL FXN
      DO 10 K = 1, NDIM
         EDGE(:,K) = (/ (DBLE(I)/NB, I = 0, NB) /)
   10 CONTINUE
      DO 60 IT = 1, ITMX
         IF (IT .EQ. 1 .OR. IT .EQ. ITMX/2 + 1) THEN
            SUM1 = 0D0
            SUM2 = 0D0
         END IF
         SQUARE = 0D0
         DO 40 ICALL = 1, NCALL
            WGT = 1D0
            DO 20 K = 1, NDIM
               PLACE = NB*RN(K)
               IBIN(K) = INT(PLACE) + 1
               WIDTH = EDGE(IBIN(K),K) - EDGE(IBIN(K)-1,K)
               X(K) = EDGE(IBIN(K),K) - (IBIN(K) - PLACE)*WIDTH
               WGT = WGT*NB*WIDTH
   20       CONTINUE
            W = WGT*FXN(X)
            SUM1 = SUM1 + W
            SUM2 = SUM2 + W**2
            DO 30 K = 1, NDIM
               SQUARE(IBIN(K),K) = SQUARE(IBIN(K),K) + W**2
   30       CONTINUE
   40    CONTINUE
         DO 50 K = 1, NDIM
            CALL REBIN(NB,SQUARE(1,K),EDGE(0,K))
   50    CONTINUE
   60 CONTINUE
      CALLS = DBLE(NCALL)*(ITMX - ITMX/2)
      AVG = SUM1/CALLS
      SD = SQRT((SUM2/CALLS - AVG**2)/CALLS)
      END
C
C     Moves the edges part of the way to equal sums of squares
      SUBROUTINE REBIN(NB,SQUARE,EDGE)
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      DIMENSION SQUARE(NB), EDGE(0:NB), SHARE(NB), OLD(0:NB)
      OLD = EDGE
      SHARE = (SQUARE/SUM(SQUARE) + 1D-6)**0.25D0
      SHARE = SHARE*NB/SUM(SHARE)
      J = 0
      PASSED = 0D0
      DO 20 I = 1, NB - 1
   10    IF (PASSED .LT. I) THEN
            J = J + 1
            PASSED = PASSED + SHARE(J)
            GOTO 10
         END IF
         EDGE(I) = OLD(J) - (PASSED - I)/SHARE(J)*(OLD(J) - OLD(J-1))
   20 CONTINUE
      END
