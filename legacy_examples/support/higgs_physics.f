C     |M|**2 for H -> e- e+ mu- mu+ at tree level, summed over spins.
C     The leptons are massless, and the Z has a fixed width.
      DOUBLE PRECISION FUNCTION HZZ(P)
      IMPLICIT DOUBLE PRECISION (A-H,O-Z)
      PARAMETER (ZMASS = 91.188D0, ZWIDTH = 2.44D0, VEV = 246.22D0)
      PARAMETER (SW2 = 0.2312D0, GL = SW2 - 0.5D0, GR = SW2)
      DIMENSION P(4,4)
      COUPL = 2D0*ZMASS**2/VEV*(2D0*ZMASS/VEV)**2
      SAME = (GL**4 + GR**4)*SIJ(P(1,1),P(1,3))*SIJ(P(1,2),P(1,4))
      OPPOS = 2D0*(GL*GR)**2*SIJ(P(1,1),P(1,4))*SIJ(P(1,2),P(1,3))
      Z1 = (SIJ(P(1,1),P(1,2)) - ZMASS**2)**2 + (ZMASS*ZWIDTH)**2
      Z2 = (SIJ(P(1,3),P(1,4)) - ZMASS**2)**2 + (ZMASS*ZWIDTH)**2
      HZZ = 4D0*COUPL**2*(SAME + OPPOS)/(Z1*Z2)
      END
