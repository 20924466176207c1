C     A plain RAMBO, written from the formulas of Kleiss, Stirling and
C     Ellis, Comput. Phys. Commun. 40 (1986) 359. It stands for the copy
C     that a legacy program has, and draws from the program's RN.
      SUBROUTINE RAMBO(N,ET,XM,P,WT)
      IMPLICIT NONE
      INTEGER N, I, K, ITER
      DOUBLE PRECISION ET, XM(N), P(4,N), WT, RN, PI
      DOUBLE PRECISION TOTAL(4), E0(100), COSTH, SINTH, PHI, E, QM
      DOUBLE PRECISION ALONG, SHIFT, SCALE, SUMM, X, F, SLOPE, PROD
      PARAMETER (PI = 3.14159265358979324D0)
C
C     Independent isotropic momenta
      TOTAL = 0D0
      DO I = 1, N
         COSTH = 2D0*RN(1) - 1D0
         PHI = 2D0*PI*RN(2)
         E = RN(3)
         E = -LOG(E*RN(4))
         SINTH = SQRT(1D0 - COSTH**2)
         P(1,I) = E*SINTH*SIN(PHI)
         P(2,I) = E*SINTH*COS(PHI)
         P(3,I) = E*COSTH
         P(4,I) = E
         TOTAL = TOTAL + P(:,I)
      END DO
C
C     Boost to their rest frame, and scale to ET
      QM = SQRT(TOTAL(4)**2 - TOTAL(1)**2 - TOTAL(2)**2 - TOTAL(3)**2)
      TOTAL = TOTAL*(1D0/QM)
      SCALE = ET/QM
      X = 1D0/(1D0 + TOTAL(4))
      SUMM = 0D0
      DO I = 1, N
         ALONG = P(1,I)*TOTAL(1) + P(2,I)*TOTAL(2) + P(3,I)*TOTAL(3)
         SHIFT = ALONG*X - P(4,I)
         DO K = 1, 3
            P(K,I) = SCALE*(P(K,I) + SHIFT*TOTAL(K))
         END DO
         P(4,I) = SCALE*(TOTAL(4)*P(4,I) - ALONG)
         SUMM = SUMM + ABS(XM(I))
      END DO
      WT = PI/2D0
      DO I = 3, N
         WT = WT*(PI/2D0*ET**2/DBLE((I-1)*(I-2)))
      END DO
      IF (SUMM .LE. 0D0) RETURN
C
C     Shrink the momenta by X to make room for the masses (Newton)
      E0(1:N) = P(4,:)
      X = SQRT(1D0 - (SUMM/ET)**2)
      DO ITER = 1, 50
         F = -ET
         SLOPE = 0D0
         DO I = 1, N
            P(4,I) = SQRT(XM(I)**2 + (X*E0(I))**2)
            F = F + P(4,I)
            SLOPE = SLOPE + E0(I)**2/P(4,I)
         END DO
         IF (ABS(F) .LE. 1D-14*ET) EXIT
         X = X - F/(X*SLOPE)
      END DO
      PROD = 1D0
      DO I = 1, N
         P(1:3,I) = X*P(1:3,I)
         PROD = PROD*(X*E0(I)/P(4,I))
      END DO
      WT = WT*X**(2*N-3)*PROD*ET/(X**2*SLOPE)
      END
