C     Unweighted events of e+ e- -> q qbar g for a parton shower, in
C     the Les Houches file three_jets.lhe. The cross section is that
C     of three_jets_after.f, which is 2470.6 pb.
      PROGRAM EVENTS
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      PARAMETER (NEVENT = 5000, ET = 100D0)
      DIMENSION P(4,3)
C
C     Learn until the result is trusted and good to 0.1%
   10 DO 20 I = 1, 10000
         CALL SARGELEARN(WEIGHT(ET,P))
   20 CONTINUE
      CALL SARGERESULT(SIGMA,ERROR,ITRUST)
      IF (ITRUST .NE. 0 .OR. ERROR .GT. 1D-3*SIGMA) GOTO 10
      CALL SARGEFREEZE()
      CALL SARGEMAXIMUM(WMAX)
      PRINT '(1PE12.5, " +- ", 1PE8.2, " pb")', SIGMA, ERROR
C
C     A kept event has WOUT = WMAX, or more in rare cases. So those
C     keep their weight: IDWTUP = 4 says that the mean of XWGTUP is
C     the cross section. SCALE makes it so.
      SUMW = 0D0
      OPEN (11, STATUS = 'SCRATCH', FORM = 'UNFORMATTED')
      TOP = WMAX
      DO 40 IEV = 1, NEVENT
   30    W = WEIGHT(ET,P)
         CALL SARGELEARN(W)
         CALL SARGEKEEP(W,WOUT)
         IF (WOUT .EQ. 0D0) GOTO 30
         WRITE (11) WOUT, P
         SUMW = SUMW + WOUT
         TOP = MAX(TOP,WOUT)
   40 CONTINUE
      CALL SARGERESULT(SIGMA,ERROR,ITRUST)
      IF (ITRUST .NE. 0) STOP 1
      SCALE = SIGMA*NEVENT/SUMW
C
      REWIND 11
      OPEN (10, FILE = 'three_jets.lhe')
      CALL HEADER(ET,SIGMA,ERROR,SCALE*TOP)
      DO 50 IEV = 1, NEVENT
         READ (11) WOUT, P
         CALL RECORD(ET,SCALE*WOUT,P)
   50 CONTINUE
      WRITE (10,'(A)') '</LesHouchesEvents>'
      CLOSE (10)
      END
C
C     Makes an event, and returns its contribution in pb
      DOUBLE PRECISION FUNCTION WEIGHT(ET,P)
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      PARAMETER (GEV2PB = 0.3893794D9)
      DIMENSION XM(3), P(4,3)
      LOGICAL PASSES
      DATA XM /3*0D0/
      CALL SARGE(3,ET,XM,P,WT)
      WEIGHT = 0D0
      IF (PASSES(3,P,ET**2/300D0))
     &   WEIGHT = WT*QQG(P)*GEV2PB/(2D0*ET**2*(8D0*ATAN(1D0))**5)
      END
C
C     The beams, which have no parton densities, IDWTUP and NPRUP; then
C     XSECUP, XERRUP, XMAXUP and LPRUP
      SUBROUTINE HEADER(ET,SIGMA,ERROR,XMAXUP)
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      WRITE (10,'(A)') '<LesHouchesEvents version="1.0">', '<init>'
      WRITE (10,'(2I5,2ES16.8,6I3)') -11, 11, ET/2, ET/2,
     &                               -1, -1, -1, -1, 4, 1
      WRITE (10,'(3ES16.8,I3)') SIGMA, ERROR, XMAXUP, 1
      WRITE (10,'(A)') '</init>'
      END
C
      SUBROUTINE RECORD(ET,XWGTUP,P)
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      DIMENSION P(4,3), ID(3), ICOL(2,3)
      DATA ID /2, -2, 21/, ICOL /501,0, 0,502, 502,501/
      COUPL = 1D0/(16D0*ATAN(1D0))
      WRITE (10,'(A)') '<event>'
      WRITE (10,'(2I3,4ES16.8)') 5, 1, XWGTUP, ET, COUPL, COUPL
      WRITE (10,100) -11, -1, 0, 0, 0, 0, 0D0, 0D0,  ET/2, ET/2
      WRITE (10,100)  11, -1, 0, 0, 0, 0, 0D0, 0D0, -ET/2, ET/2
      DO 10 I = 1, 3
         WRITE (10,100) ID(I), 1, 1, 2, ICOL(1,I), ICOL(2,I),
     &                  (P(K,I), K = 1, 4)
   10 CONTINUE
      WRITE (10,'(A)') '</event>'
  100 FORMAT (6I5, 4ES20.11, ' 0 0 9')
      END
