/* Exact tree-level matrix elements for the examples, by the recursion of Berends and Giele.
 * They are not part of the library.
 *
 * |M|^2 is averaged over initial and summed over final spins and colours, and includes the factor
 * for identical particles. e = g = 1, every quark has charge 1, and e+ e- annihilate into a photon.
 *
 *   e+ e- ->  qqg  qqgg  qqggg  qqgggg     u ubar and gluons
 *             qqqq  qqqqg                  u ubar u ubar, and a gluon
 *             qqQQ  qqQQg                  u ubar c cbar, and a gluon
 *             ttg  ttgg                    t tbar of mass 173, and gluons
 *   g g   ->  gg2  gg3  gg4                gluons */
#ifndef QCD_H
#define QCD_H

#include <stdint.h>

#define QCD_MAX_OUTGOING 6

typedef struct {
  const char *name;
  int32_t n;
  int32_t incoming[2], outgoing[QCD_MAX_OUTGOING]; /* PDG codes */
  double masses[QCD_MAX_OUTGOING];
} qcd_particles;

/* A process holds work space, so it serves one thread at a time. */
typedef struct qcd_process qcd_process;

/* NULL for an unknown name. */
const qcd_particles *qcd_find(const char *name);
/* NULL if memory is short. */
qcd_process *qcd_create(const qcd_particles *particles);
void qcd_destroy(qcd_process *process);

/* p holds px, py, pz, E of each outgoing particle, in the rest frame with the beams along z. */
double qcd_squared(qcd_process *process, const double *p);

#endif
