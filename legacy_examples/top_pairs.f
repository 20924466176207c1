C     e+ e- -> t tbar through a photon at 500 GeV, where each top decays
C     to b l nu. The tops are narrow, and their spins are averaged. From
C     the closed form for the pair, and the width by quadrature, the
C     cross section is 1.39683E-11 GeV**-2.
      PROGRAM TOPS
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      PARAMETER (NEV = 100000, ET = 500D0, TM = 173D0, TW = 1.49D0)
      PARAMETER (TWOPI = 6.283185307179586D0, ALPHA = 1D0/128D0)
      DIMENSION XM(2), P(4,2), XMD(3), Q(4,3)
      DATA XM /2*TM/, XMD /3*0D0/
      BETA2 = 1D0 - 4D0*TM**2/ET**2
C
      DO 20 IEV = 1, NEV
         CALL SARGE(2,ET,XM,P,WT)
         W = WT/(2D0*ET**2*TWOPI**2)*(2D0*TWOPI*ALPHA)**2*4D0/3D0
     &       *(2D0 - BETA2 + (P(3,1)/P(4,1))**2)
         DO 10 I = 1, 2
            CALL SARGEDECAY(I,3,P(1,I),XMD,Q,WT)
            W = W*WT*DECAY(P(1,I),Q)/(2D0*TM*TWOPI**5*TW)
   10    CONTINUE
         CALL SARGELEARN(W)
   20 CONTINUE
      CALL SARGERESULT(SIGMA,ERROR,ITRUST)
      VAR = NEV*(ERROR/SIGMA)**2
      WRITE (*,30) SIGMA, ERROR, ITRUST, VAR
   30 FORMAT (1PE12.5, ' +-', E9.2, '  ITRUST =', I2, ', variance',
     &        0PF7.3)
      IF (ITRUST .NE. 0 .OR. VAR .GT. 0.25D0) STOP 1
      END
C
C     The squared amplitude for a top T to decay to b, l and nu.
      FUNCTION DECAY(T,Q)
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      PARAMETER (GF = 1.16637D-5, WM = 80.4D0, WW = 2.1D0)
      DIMENSION T(4), Q(4,3)
      DECAY = 64D0*GF**2*WM**4*PROD(T,Q(1,2))*PROD(Q(1,1),Q(1,3))
     &        /((2D0*PROD(Q(1,2),Q(1,3)) - WM**2)**2 + (WM*WW)**2)
      END
C
      FUNCTION PROD(A,B)
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      DIMENSION A(4), B(4)
      PROD = A(4)*B(4) - A(1)*B(1) - A(2)*B(2) - A(3)*B(3)
      END
