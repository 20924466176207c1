C     p p -> 3 jets at 13 TeV from g g -> g g g: before with RAMBO, and
C     after with SARGEHADRON. The gluon density is a simple analytic toy
C     and the coupling is fixed, so the result is no prediction.
C
C     Usage: hadron_jets [RAMBO events [SARGE events]]
      PROGRAM JETS
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      DIMENSION XM(3), IDIN(2), IDOUT(3), NEV(2)
      CHARACTER*20 ARG
      COMMON /CUTS/ ROOTS, PTMIN, YMAX, RMIN
      DATA NEV /2000000, 200000/
      DO 10 I = 1, MIN(2,COMMAND_ARGUMENT_COUNT())
         CALL GET_COMMAND_ARGUMENT(I,ARG)
         READ (ARG,*) NEV(I)
   10 CONTINUE
      ROOTS = 13D3
      PTMIN = 50D0
      YMAX = 2.5D0
      RMIN = 0.4D0
      CALL QCDINIT('gg3',N,IDIN,IDOUT,XM)
      CALL SARGESEED(1,0)
      WRITE (*,*) 'Cross section in pb, before:'
      CALL BEFORE(NEV(1),XM)
      WRITE (*,*) 'After, without the warm-up:'
      CALL AFTER(NEV(2),XM)
      END
C
C     The program draws the fractions, calls RAMBO, and boosts.
      SUBROUTINE BEFORE(NEV,XM)
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      DIMENSION XM(3), P(4,3)
      COMMON /CUTS/ ROOTS, PTMIN, YMAX, RMIN
      SUM1 = 0D0
      SUM2 = 0D0
      DO 10 IEV = 1, NEV
C        TAU = X1*X2 falls as TAU**(-1.3) from its least value, and the
C        rapidity of the pair is uniform within the cut.
         RANGE = (3D0*PTMIN/ROOTS)**(-0.6D0) - 1D0
         TAU = (1D0 + RN(1)*RANGE)**(-1D0/0.3D0)
         YLIM = MIN(YMAX, -LOG(TAU)/2D0)
         Y = YLIM*(2D0*RN(2) - 1D0)
         CALL RAMBO(3,ROOTS*SQRT(TAU),XM,P,WT)
         CALL BOOST(Y,P)
         WT = WT*TAU**1.3D0*RANGE/0.3D0*2D0*YLIM
         W = WT*XSEC(SQRT(TAU)*EXP(Y),SQRT(TAU)*EXP(-Y),P)
         SUM1 = SUM1 + W
         SUM2 = SUM2 + W**2
   10 CONTINUE
      CALL REPORT(NEV,SUM1,SUM2)
      END
C
C     One call does all three.
      SUBROUTINE AFTER(NEV,XM)
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      DIMENSION XM(3), P(4,3)
      COMMON /CUTS/ ROOTS, PTMIN, YMAX, RMIN
      DO 10 IEV = 1, NEV
         CALL SARGEHADRON(3,ROOTS,XM,X1,X2,P,WT)
         CALL SARGELEARN(WT*XSEC(X1,X2,P))
   10 CONTINUE
      CALL SARGERESULT(SIGMA,ERROR,ITRUST)
      CALL SHOW(NEV,SIGMA,ERROR)
      IF (ITRUST .NE. 0) CALL SARGEREPORT()
      END
C
C     Densities, flux and matrix element, for momenta in the laboratory
      DOUBLE PRECISION FUNCTION XSEC(X1,X2,PLAB)
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      PARAMETER (ALPHAS = 0.118D0, PB = 0.389379D9)
      DIMENSION PLAB(4,3), P(4,3)
      LOGICAL JETCUT
      COMMON /CUTS/ ROOTS, PTMIN, YMAX, RMIN
      XSEC = 0D0
      IF (.NOT. JETCUT(PLAB)) RETURN
      PI = 4D0*ATAN(1D0)
      P = PLAB
      CALL BOOST(LOG(X2/X1)/2D0,P)
      XSEC = GLUON(X1)*GLUON(X2)*QCDME(P)*(4D0*PI*ALPHAS)**3
     &       *PB/(2D0*X1*X2*ROOTS**2*(2D0*PI)**5)
      END
C
      SUBROUTINE BOOST(Y,P)
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      DIMENSION P(4,3)
      DO 10 J = 1, 3
         E = P(4,J)*COSH(Y) + P(3,J)*SINH(Y)
         P(3,J) = P(3,J)*COSH(Y) + P(4,J)*SINH(Y)
         P(4,J) = E
   10 CONTINUE
      END
C
      DOUBLE PRECISION FUNCTION GLUON(X)
      DOUBLE PRECISION X
      GLUON = 1.3D0*X**(-1.3D0)*(1D0 - X)**5
      END
C
      LOGICAL FUNCTION JETCUT(P)
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      DIMENSION P(4,3), Y(3), PHI(3)
      COMMON /CUTS/ ROOTS, PTMIN, YMAX, RMIN
      JETCUT = .FALSE.
      DO 20 J = 1, 3
         PT = SQRT(P(1,J)**2 + P(2,J)**2)
         IF (PT .LT. PTMIN) RETURN
         Y(J) = LOG((P(4,J) + P(3,J))/PT)
         PHI(J) = ATAN2(P(2,J),P(1,J))
         IF (ABS(Y(J)) .GT. YMAX) RETURN
         DO 10 I = 1, J-1
            DPHI = ACOS(COS(PHI(I) - PHI(J)))
            IF ((Y(I) - Y(J))**2 + DPHI**2 .LT. RMIN**2) RETURN
   10    CONTINUE
   20 CONTINUE
      JETCUT = .TRUE.
      END
