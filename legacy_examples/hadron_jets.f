C     p p -> 3 jets at 13 TeV from g g -> g g g, once with flat events
C     and once with SARGE and all three hints. ET changes on every call.
C     The gluon density is a simple analytic toy and the coupling is
C     fixed, so the result is no prediction.
C
C     Usage: hadron_jets [flat events [SARGE events]]
      PROGRAM JETS
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      DIMENSION XM(3), IDIN(2), IDOUT(3), NEV(2)
      CHARACTER*20 ARG
      COMMON /CUTS/ PTMIN, YMAX, RMIN
      DATA NEV /2000000, 200000/
      DO 10 I = 1, MIN(2,COMMAND_ARGUMENT_COUNT())
         CALL GET_COMMAND_ARGUMENT(I,ARG)
         READ (ARG,*) NEV(I)
   10 CONTINUE
      PTMIN = 50D0
      YMAX = 2.5D0
      RMIN = 0.4D0
      CALL QCDINIT('gg3',N,IDIN,IDOUT,XM)
      CALL SARGESEED(1,0)
C
      WRITE (*,*) 'Cross section in pb, flat:'
      CALL SARGEMETHOD(1)
      CALL RUN(NEV(1),XM)
C
      WRITE (*,*) 'With the cut, the partons and learning:'
      CALL SARGEMETHOD(0)
      CALL SARGEJETCUT(PTMIN,RMIN)
      CALL SARGEPARTONS(N,IDIN,IDOUT)
      CALL RUN(NEV(2),XM)
      END
C
      SUBROUTINE RUN(NEV,XM)
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      PARAMETER (ROOTS = 13D3, ALPHAS = 0.118D0, PB = 0.389379D9)
      DIMENSION XM(3), P(4,3)
      LOGICAL JETCUT
      COMMON /CUTS/ PTMIN, YMAX, RMIN
      PI = 4D0*ATAN(1D0)
      SUM1 = 0D0
      SUM2 = 0D0
      DO 10 IEV = 1, NEV
C        TAU = X1*X2 falls as TAU**(-1.3) from its least value, and the
C        rapidity of the pair is uniform within the cut.
         RANGE = (3D0*PTMIN/ROOTS)**(-0.6D0) - 1D0
         TAU = (1D0 + RN(1)*RANGE)**(-1D0/0.3D0)
         YLIM = MIN(YMAX, -LOG(TAU)/2D0)
         Y = YLIM*(2D0*RN(2) - 1D0)
         DENSTY = GLUON(SQRT(TAU)*EXP(Y))*GLUON(SQRT(TAU)*EXP(-Y))
     &            *TAU**1.3D0*RANGE/0.3D0*2D0*YLIM
         ET = ROOTS*SQRT(TAU)
         CALL SARGE(3,ET,XM,P,WT)
         IF (.NOT. JETCUT(P,Y)) GOTO 10
         W = WT*DENSTY*QCDME(P)*(4D0*PI*ALPHAS)**3
     &       *PB/(2D0*ET**2*(2D0*PI)**5)
         CALL SARGELEARN(W)
         SUM1 = SUM1 + W
         SUM2 = SUM2 + W**2
   10 CONTINUE
      CALL REPORT(NEV,SUM1,SUM2)
      END
C
      DOUBLE PRECISION FUNCTION GLUON(X)
      DOUBLE PRECISION X
      GLUON = 1.3D0*X**(-1.3D0)*(1D0 - X)**5
      END
C
C     The cuts, for momenta in a frame of rapidity YCM
      LOGICAL FUNCTION JETCUT(P,YCM)
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      DIMENSION P(4,3), Y(3), PHI(3)
      COMMON /CUTS/ PTMIN, YMAX, RMIN
      JETCUT = .FALSE.
      DO 20 J = 1, 3
         PT = SQRT(P(1,J)**2 + P(2,J)**2)
         IF (PT .LT. PTMIN) RETURN
         Y(J) = YCM + LOG((P(4,J) + P(3,J))/PT)
         PHI(J) = ATAN2(P(2,J),P(1,J))
         IF (ABS(Y(J)) .GT. YMAX) RETURN
         DO 10 I = 1, J-1
            DPHI = ACOS(COS(PHI(I) - PHI(J)))
            IF ((Y(I) - Y(J))**2 + DPHI**2 .LT. RMIN**2) RETURN
   10    CONTINUE
   20 CONTINUE
      JETCUT = .TRUE.
      END
