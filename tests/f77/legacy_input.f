C     Bad input and edge cases through the Fortran 77 calls. The first
C     argument names the case; CMakeLists.txt says what each must give.
C     A case that gets wrong values stops with status 2.
      PROGRAM INPUT
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      CHARACTER*32 CASE
      CALL GET_COMMAND_ARGUMENT(1,CASE)
      WRITE (*,*) 'written before the call'
      IF (CASE(1:4) .NE. 'seed') CALL SARGESEED(1,0)
      CALL BADARG(CASE)
      CALL BADRNG(CASE)
      CALL EDGES(CASE)
      CALL VALUES(CASE)
      CALL SEEDS(CASE)
      WRITE (*,*) 'finished'
      END
C
      SUBROUTINE BADARG(CASE)
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      CHARACTER*(*) CASE
      DIMENSION XM(101), P(4,101), WTS(1), IDIN(2), IDOUT(3)
      EXTERNAL RAMBO, SARGEONE
      DATA XM /101*0D0/, IDIN /11, -11/, IDOUT /1, 1, 21/
      XINF = TRANSFER(ISHFT(2047_8,52), 1D0)
      XNAN = TRANSFER(ISHFT(4095_8,51), 1D0)
      IF (CASE .EQ. 'one_particle') XM(1) = 125D0
      IF (CASE .EQ. 'one_particle') CALL SARGE(1,125D0,XM,P,WT)
      IF (CASE .EQ. 'too_many') CALL SARGEFLAT(101,1D0,XM,P,WT)
      IF (CASE .EQ. 'negative_et') CALL SARGELN(3,-1D0,XM,P,WT)
      IF (CASE .EQ. 'nan_et') CALL SARGE(3,XNAN,XM,P,WT)
      IF (CASE .EQ. 'infinite_et') CALL SARGELW(3,XINF,XM,P,WT,1)
      IF (CASE .EQ. 'nan_mass') XM(2) = XNAN
      IF (CASE .EQ. 'infinite_mass') XM(2) = XINF
      IF (CASE .EQ. 'heavy_mass') XM(2) = 2D0
      IF (INDEX(CASE,'_mass') .GT. 0) CALL SARGE(3,1D0,XM,P,WT)
      IF (CASE .EQ. 'overflow') CALL SARGE(100,14D3,XM,P,WT)
      IF (CASE .EQ. 'underflow') CALL SARGEFLAT(100,0.1D0,XM,P,WT)
      IF (CASE .EQ. 'batch') CALL SARGEBATCH(-1,3,1D0,XM,P,WTS)
      IF (CASE .EQ. 'method') CALL SARGEMETHOD(7)
      IF (CASE .EQ. 'lw') CALL SARGELW(3,1D0,XM,P,WT,2)
      IF (CASE .EQ. 'effort') CALL SARGEEFFORT(-1)
      IF (CASE .EQ. 'negative_cost') CALL SARGECOST(-1D0)
      IF (CASE .EQ. 'nan_cost') CALL SARGECOST(XNAN)
      IF (CASE .EQ. 'spacelike')
     &   CALL SARGEDECAY(0,2,[3D0,0D0,0D0,2D0],XM,P,WT)
      IF (CASE .EQ. 'draw') CALL SARGEDRAW(33,P,WT)
      IF (CASE .EQ. 'lone_part')
     &   CALL SARGEDECAY(1,2,[0D0,0D0,0D0,2D0],XM,P,WT)
      IF (CASE .EQ. 'nan_in_batch') CALL SARGEBATCH(1,3,1D0,XM,P,WTS)
      IF (CASE .EQ. 'nan_in_batch')
     &   CALL SARGELEARNBATCH(1,3,XM,P,WTS,[XNAN])
      IF (CASE .EQ. 'negative_cut') CALL SARGECUT(-1D0)
      IF (CASE .EQ. 'nan_cut') CALL SARGEYCUT(XNAN)
      IF (CASE .EQ. 'jet_cut') CALL SARGEJETCUT(XNAN,0.4D0)
      DO I = 1, 2
         IF (CASE .NE. 'nan_feedback' .AND. CASE .NE. 'infinite_fill')
     &      EXIT
         CALL SARGE(3,1D0,XM,P,WT)
         IF (CASE .EQ. 'nan_feedback') CALL SARGELEARN(XNAN)
         IF (CASE .EQ. 'infinite_fill') CALL SARGEFILL(1,1,XINF)
      END DO
      IF (CASE .EQ. 'axis') CALL SARGEAXIS(4)
      IF (CASE .EQ. 'peak') CALL SARGEPEAK(XNAN,1D0)
      IF (CASE .EQ. 'roots') CALL SARGEHADRON(3,-1D0,XM,X1,X2,P,WT)
      IF (CASE .EQ. 'nan_to_keep') CALL SARGEKEEP(XNAN,WT)
      IF (CASE .EQ. 'decay') THEN
         CALL SARGESEED(1,0)
         DO 10 I = 1, 1000
            CALL SARGE(3,1D0,XM,P,WT)
            CALL SARGE(2,1D0,XM,P,WT)
            CALL SARGELEARN(WT)
   10    CONTINUE
      END IF
      IF (CASE .EQ. 'colour') CALL SARGEPARTONS(3,IDIN,IDOUT)
      IF (CASE .EQ. 'no_cut') CALL SARGEMETHOD(2)
      IF (CASE .EQ. 'no_cut') CALL SARGE(3,1D0,XM,P,WT)
      IF (CASE .EQ. 'no_file') CALL SARGELOAD('no/such/file   ')
      IF (CASE .EQ. 'foreign') CALL SARGELOAD('cmake_install.cmake')
      IF (CASE .EQ. 'few_events')
     &   CALL SARGECHECK(RAMBO,3,1D0,XM,SARGEONE,10,IVERD)
      IF (CASE .EQ. 'hopeless') THEN
         XM(1:2) = 0.4995D0
         CALL SARGELW(4,1D0,XM,P,WT,1)
      END IF
      END
C
      SUBROUTINE BADRNG(CASE)
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      CHARACTER*(*) CASE
      DIMENSION XM(3), P(4,3)
      COMMON /FIXED/ VALUE
      EXTERNAL RFIXED, RSTATE, RN, R4
      REAL*4 R4
      DATA XM /3*0D0/
      IF (CASE(1:3) .NE. 'rn_') RETURN
      CALL SARGERNG(RFIXED)
      IF (CASE .EQ. 'rn_nan') VALUE = TRANSFER(ISHFT(4095_8,51), 1D0)
      IF (CASE .EQ. 'rn_range') VALUE = 1.5D0
      IF (CASE .EQ. 'rn_subnormal') VALUE = TRANSFER(1012000000_8, 1D0)
      IF (CASE .EQ. 'rn_state') CALL SARGERNG(RSTATE)
      IF (CASE .EQ. 'rn_real8') CALL GIVE(RN,4)
      IF (CASE .EQ. 'rn_real4') CALL GIVE(R4,8)
      DO 10 I = 1, 100
         CALL SARGE(3,1D0,XM,P,WT)
   10 CONTINUE
      END
C
      SUBROUTINE EDGES(CASE)
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      CHARACTER*(*) CASE
      DIMENSION XM(5), P(4,5), FIRST(3)
      EXTERNAL RN
      XM = 0D0
      IF (CASE .EQ. 'threshold') THEN
         XM(1:2) = 1D0
         DO LW = 0, 1
            CALL SARGELW(2,2D0,XM,P,WT,LW)
            CALL NEAR(ABS(WT) + SUM(ABS(P(1:3,1:2))),0D0,0D0)
            CALL NEAR(P(4,2),1D0,0D0)
         END DO
         XM(1:3) = (1D0 - 1D-9)/3D0
         CALL SARGE(3,1D0,XM,P,WT)
         CALL VALID(3,1D0,XM,P)
         IF (.NOT. (WT .GT. 0D0)) STOP 2
      ELSE IF (CASE .EQ. 'high_cut') THEN
         CALL SARGEJETCUT(20D0,1D0)
         DO M = 0, 3
            CALL SARGEMETHOD(M)
            CALL SARGE(4,10D0,XM,P,WT)
            CALL VALID(4,10D0,XM,P)
            IF ((WT .GT. 0D0) .NEQV. (M .LT. 2)) STOP 2
         END DO
      ELSE IF (CASE .EQ. 'digits') THEN
         DO I = 1, 1000000
            CALL SARGE(2,1500D0,XM,P,WT)
            CALL VALID(2,1500D0,XM,P)
         END DO
      ELSE IF (CASE .EQ. 'blocks') THEN
         DO I = 1, 100
            CALL MEAN(1000000,4,1D3,XM,3.22982048753D11)
         END DO
      ELSE IF (CASE .EQ. 'excess' .OR. CASE .EQ. 'exactly_flat') THEN
         IF (CASE .EQ. 'excess') CALL SARGERNG(RN)
         XM(1:4) = (/1D0, 2D0, 0.5D0, 1.5D0/)
         DO I = 1, 100000
            CALL SARGELW(5,10D0,XM,P,WT,1)
            CALL NEAR(WT,1D0,0D0)
         END DO
      ELSE IF (CASE .EQ. 'unweighted_seeds') THEN
         XM(1:3) = (/0.1D0, 0.2D0, 0.3D0/)
         DO I = 1, 3
            CALL SARGESEED(MOD(I,2),0)
            CALL SARGELW(3,3D0,XM,P,WT,1)
            FIRST(I) = P(1,1)
         END DO
         CALL NEAR(FIRST(1),FIRST(3),0D0)
         IF (ABS(FIRST(1) - FIRST(2)) .LE. 0D0) STOP 2
      END IF
      END
C
      SUBROUTINE VALUES(CASE)
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      CHARACTER*(*) CASE
      DIMENSION XM(100), P(4,100), WTS(2)
      IF (CASE .NE. 'values') RETURN
      XM = 0D0
      CALL MEAN(100000,3,1D0,XM,2D0*ATAN(1D0)**2)
      CALL MEAN(100000,4,1D3,XM,3.22982048753D11)
      CALL SARGE(30,14D3,XM,P,WT)
      CALL NEAR(WT,2.754D177,1D174)
      XM(1:2) = 1D0
      CALL MEAN(100000,3,5D0,XM,15.6839001428D0)
      XM(1:2) = 173D0
      CALL SARGE(2,1500D0,XM,P(1,5),WT)
      CALL SARGEBATCH(2,2,1500D0,XM,P,WTS)
      CALL NEAR(MAX(WT,WTS(1),WTS(2)),1.52843639572423D0,1D-13)
      CALL NEAR(MIN(WT,WTS(1),WTS(2)),1.52843639572423D0,1D-13)
      DO I = 1, 6
         CALL NEAR(SQRT(SUM(P(1:3,I)**2)),729.7746D0,1D-4)
      END DO
      XM = 0D0
      CALL SARGEMETHOD(1)
      CALL SARGELN(4,1D3,XM,P,WT)
      CALL NEAR(WT,26.5009D0,1D-4)
      CALL SARGELN(100,14D3,XM,P,WT)
      CALL NEAR(WT,1202.208668D0,1D-6)
      END
C
C     With SARGE_SEED set to the number in the name of the case. A load
C     then resumes that stream.
      SUBROUTINE SEEDS(CASE)
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      CHARACTER*(*) CASE
      DIMENSION XM(3), P(4,3), Q(4,3)
      DATA XM /3*0D0/
      IF (CASE(1:4) .NE. 'seed') RETURN
      READ (CASE(6:),*) ISEED
      CALL SARGE(3,1D0,XM,P,WT)
      CALL SARGESAVE(CASE)
      CALL SARGE(3,1D0,XM,Q,SECOND)
      CALL SARGELOAD(CASE)
      CALL SARGE(3,1D0,XM,Q,AGAIN)
      CALL NEAR(AGAIN,SECOND,0D0)
      CALL SARGESEED(ISEED,0)
      CALL SARGE(3,1D0,XM,Q,AGAIN)
      CALL NEAR(AGAIN,WT,0D0)
      END
C
      SUBROUTINE MEAN(NEV,N,ET,XM,EXACT)
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      DIMENSION XM(N), P(4,N)
      SUM1 = 0D0
      SUM2 = 0D0
      DO I = 1, NEV
         CALL SARGE(N,ET,XM,P,WT)
         IF (WT .GT. 100D0*EXACT) STOP 2
         SUM1 = SUM1 + WT
         SUM2 = SUM2 + (WT - EXACT)**2
      END DO
      CALL NEAR(SUM1/NEV,EXACT,4.5D0*SQRT(SUM2)/NEV)
      END
C
      SUBROUTINE VALID(N,ET,XM,P)
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      DIMENSION XM(N), P(4,N)
      DO K = 1, 4
         CALL NEAR(SUM(P(K,:)),MERGE(ET,0D0,K .EQ. 4),1D-14*ET)
      END DO
      DO I = 1, N
         CALL NEAR(P(4,I)**2 - SUM(P(1:3,I)**2),XM(I)**2,1D-14*ET**2)
      END DO
      END
C
      SUBROUTINE NEAR(VALUE,EXPECT,TOL)
      DOUBLE PRECISION VALUE, EXPECT, TOL
      IF (ABS(VALUE - EXPECT) .LE. TOL) RETURN
      WRITE (*,*) 'found', VALUE, ' expected', EXPECT
      STOP 2
      END
C
      SUBROUTINE GIVE(F,KIND)
      EXTERNAL F
      IF (KIND .EQ. 4) CALL SARGERNG4(F)
      IF (KIND .EQ. 8) CALL SARGERNG(F)
      END
C
      DOUBLE PRECISION FUNCTION RFIXED(IDUMMY)
      DOUBLE PRECISION VALUE
      COMMON /FIXED/ VALUE
      RFIXED = VALUE
      END
C
      DOUBLE PRECISION FUNCTION RSTATE(ISTATE)
      ISTATE = MOD(171*ISTATE, 30269)
      RSTATE = ISTATE/30269D0
      END
C
      REAL*4 FUNCTION R4(IDUMMY)
      SAVE ISTATE
      DATA ISTATE /1/
      ISTATE = MOD(171*ISTATE, 30269)
      R4 = ISTATE/30269.0
      END
