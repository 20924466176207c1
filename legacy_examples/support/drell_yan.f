C     u ubar -> l- l+ g through a photon or a Z, in the partons' rest
C     frame. The density is a simple analytic toy and the couplings are
C     fixed, so the result is no prediction.
C
C     Densities, flux and |M|**2 of one of the 8 helicities, in pb. It
C     needs a jet with pT > 30 GeV, and a pair above 60 GeV.
      DOUBLE PRECISION FUNCTION ZJET(X1,X2,ET,IHEL,P)
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      PARAMETER (ZMASS = 91.188D0, ZWIDTH = 2.44D0, SW2 = 0.2312D0)
      PARAMETER (ALPHA = 1D0/128D0, ALPHAS = 0.118D0, PB = 0.389379D9)
      PARAMETER (QUP = 2D0/3D0, QLEP = -1D0)
      DIMENSION P(4,3)
      COMPLEX*16 AMP
      DENS(X) = 0.2D0*X**(-1.2D0)*(1D0 - X)**5
      ZJET = 0D0
      PT2 = P(1,3)**2 + P(2,3)**2
      SLL = ET*(ET - 2D0*P(4,3))
      IF (PT2 .LT. 30D0**2 .OR. SLL .LT. 60D0**2) RETURN
C     The helicities of the quark, the lepton and the gluon, as 0 or 1
      IQ = MOD(IHEL,2)
      IL = MOD(IHEL/2,2)
      IG = MOD(IHEL/4,2)
      COUPL = (0.5D0*IQ - QUP*SW2)*(-0.5D0*IL - QLEP*SW2)
     &        /(SW2*(1D0 - SW2))
      AMP = QUP*QLEP/SLL + COUPL/DCMPLX(SLL - ZMASS**2, ZMASS*ZWIDTH)
C     They choose one beam and one lepton, whose invariant is on top
      J = 1 + MOD(IQ + IL + IG, 2)
      TOP = ET*(P(4,J) + (1 - 2*IG)*P(3,J))
      PI = 4D0*ATAN(1D0)
      SQUARE = 16D0*(4D0*PI)**3*ALPHA**2*ALPHAS*ABS(AMP)**2
     &         *SLL*TOP**2/(ET**2*PT2)
      ZJET = DENS(X1)*DENS(X2)*SQUARE/36D0*PB/(2D0*ET**2*(2D0*PI)**5)
      END
