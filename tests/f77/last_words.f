C     A program with a long report, whose own lines must come first. It
C     ends as usual, or inside a WRITE, or after two saves.
      PROGRAM WORDS
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      CHARACTER*16 ARG
      DIMENSION XM(3), P(4,3)
      DATA XM /3*0D0/
      CALL GET_COMMAND_ARGUMENT(1,ARG)
      PRINT *, 'FIRST LINE'
      IF (ARG .EQ. 'save') CALL SARGESAVE('saved.sarge')
      DO 20 K = 1, 16
         CALL SARGEPROCESS(K)
         DO 10 IEV = 1, 600
            CALL SARGE(3,100D0,XM,P,WT)
            CALL SARGELEARN(WT/(P(4,1) + 1D0)**2)
   10    CONTINUE
   20 CONTINUE
      IF (ARG .EQ. 'save') CALL SARGESAVE('saved.sarge')
      PRINT *, 'MY RESULT 42'
      IF (ARG .EQ. 'write') PRINT *, GIVEUP()
      END
C
      DOUBLE PRECISION FUNCTION GIVEUP()
      GIVEUP = 0D0
      STOP
      END
