/* The matrix elements of the examples, against MadGraph's. */
#include "physics.h"
#include "process_run.h"

static void madgraph_points(void) {
  FILE *file = open_data("matrix_elements.txt");
  int32_t points = 0;
  for (token name; next_token(file, &name); points++) {
    momentum p[QCD_MAX_OUTGOING + 2];
    const int32_t n = (int32_t)next_number(file);
    for (int32_t i = 0; i < 4 * (n + 2); i++) {
      p[i / 4][(i + 3) % 4] = next_number(file);
    }
    const double expected = next_number(file);
    const qcd_particles *particles = qcd_find(name.text);
    REQUIRE(particles != NULL && particles->n == n);
    qcd_process *process = qcd_create(particles);
    context("%s, point %d", name.text, points % 4 + 1);
    CHECK_RELATIVE(qcd_squared(process, p[2]), expected, 1e-9);
    qcd_destroy(process);
  }
  CHECK(points == 52);
}

/* The work space is reused from one point to the next. */
static void closed_form(void) {
  process_run run = start_run(find_reference("qqg", 0), 1);
  for (int32_t i = 0; i < 1000; i++) {
    const double contribution = next_contribution(&run);
    CHECK_NEAR(contribution, run.weight * three_jet_integrand(run.p, run.row.s0),
               1e-9 * contribution);
  }
  end_run(&run);
}

TEST_MAIN(CASE(madgraph_points), CASE(closed_form))
