C     A program that sums over all its calls. It has two nested narrow
C     peaks, and the true result is 1 but for their tails. The argument
C     is the number of calls. With a second, it asks for the result.
      PROGRAM OWNSUM
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      PARAMETER (ET = 1000D0, A = 420D0, B = 57D0, PI = 3.14159265359D0)
      CHARACTER*16 ARG
      DIMENSION XM(4), P(4,4), Q(4)
      DATA XM /4*0D0/, SUM1 /0D0/, SUM2 /0D0/
      PEAK(S,X) = 1D-5*X**2/PI/((S - X**2)**2 + (1D-5*X**2)**2)
      CALL GET_COMMAND_ARGUMENT(1,ARG)
      READ (ARG,*) NEV
      DO 10 IEV = 1, NEV
         CALL SARGE(4,ET,XM,P,WT)
         Q = P(:,1) + P(:,2)
         W = WT*PEAK(Q(4)**2 - SUM(Q(1:3)**2),B)
         Q = Q + P(:,3)
         W = W*PEAK(Q(4)**2 - SUM(Q(1:3)**2),A)
     &       /((PI/2D0)**3*(1D0 - (A/ET)**2)*(1D0 - (B/A)**2))
         CALL SARGELEARN(W)
         SUM1 = SUM1 + W/NEV
         SUM2 = SUM2 + W**2/NEV
   10 CONTINUE
      IF (COMMAND_ARGUMENT_COUNT() .GT. 1) CALL SARGERESULT(S,E,ITRUST)
      WRITE (*,'(F10.6,A,F10.6)') SUM1, ' +-', SQRT((SUM2-SUM1**2)/NEV)
      END
