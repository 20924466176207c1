/* From fine bins to the kernel's table, whose cost grows with its rows. */
#include "model/bins.h"

#include "arithmetic/lanes.h"

/* A row is saved if that adds less than this to the variance, or 20 times as much for a table of
 * more than USUAL_ROWS. */
#define LOSS_PER_ROW 7e-4
#define USUAL_ROWS 5

static double width_of(const sarge_bins *bins, int32_t b) {
  return bins->edge[b + 1] - bins->edge[b];
}

/* Of a bin joined with the next. */
static float exposure_of(const sarge_bins *bins, int32_t b) {
  return bins->exposure[b] > bins->exposure[b + 1] ? bins->exposure[b] : bins->exposure[b + 1];
}

/* What joining a bin with the next adds to the variance, if the fine bins are right. */
static double loss_of(const sarge_bins *bins, int32_t b) {
  const double step = bins->density[b] - bins->density[b + 1];
  const double left = width_of(bins, b);
  const double right = width_of(bins, b + 1);
  return step * step * left * right / (bins->density[b] * left + bins->density[b + 1] * right) *
         (double)exposure_of(bins, b);
}

static void join(sarge_bins *bins, double *loss, int32_t b) {
  const double left = width_of(bins, b);
  const double right = width_of(bins, b + 1);
  bins->exposure[b] = exposure_of(bins, b);
  const size_t moved = (size_t)(--bins->count - b - 1);
  bins->density[b] = (bins->density[b] * left + bins->density[b + 1] * right) / (left + right);
  memmove(&bins->edge[b + 1], &bins->edge[b + 2], (moved + 1) * sizeof *bins->edge);
  memmove(&bins->density[b + 1], &bins->density[b + 2], moved * sizeof *bins->density);
  memmove(&bins->exposure[b + 1], &bins->exposure[b + 2], moved * sizeof *bins->exposure);
  memmove(&loss[b + 1], &loss[b + 2], moved * sizeof *loss);
  for (int32_t k = b > 0 ? b - 1 : 0; k <= b && k + 1 < bins->count; k++) {
    loss[k] = loss_of(bins, k);
  }
}

static void write_table(const sarge_bins *bins, sarge_table *table) {
  double below = 0;
  const int32_t rows = table->rows = bins->count / TABLE_COLUMNS;
  for (int32_t b = 0; b < bins->count; b++) {
    const sarge_table_bin bin = {{bins->edge[b], below, bins->density[b], 1 / bins->density[b]}};
    sarge_table_bins(table)[b] = bin;
    for (int32_t k = 0; k < TABLE_FIELDS; k++) {
      sarge_table_rows(table)[b % rows].field[k][b / rows] = bin.field[k];
    }
    for (int32_t k = TABLE_EDGE; k <= TABLE_BELOW; k++) {
      sarge_table_lines(table, k)[b % (2 * rows)].key[b / (2 * rows)] =
          (int32_t)(sarge_bits(bin.field[k]) >> 32) - 1;
    }
    below += bins->density[b] * width_of(bins, b);
  }
}

/* The first such place, among at least four. That many running minima do not wait for each other.
 */
static int32_t place_of_least(const double *value, int32_t count) {
  const double *last = value + count - WIDTH;
  vreal least[2] = {v_load(last - WIDTH, WIDTH), v_load(last, WIDTH)};
  for (int32_t b = 0; b + 2 * WIDTH < count; b += 2 * WIDTH) {
    least[0] = v_min(least[0], v_load(value + b, WIDTH));
    least[1] = v_min(least[1], v_load(value + b + WIDTH, WIDTH));
  }
  const vreal both = v_min(least[0], least[1]);
  const double lowest = both[0] < both[1] ? both[0] : both[1];
  int32_t place = 0;
  while (value[place] > lowest) {
    place++;
  }
  return place;
}

void sarge_make_table(sarge_bins *bins, double coarseness, sarge_table *table) {
  double loss[SARGE_MAX_FINE + 1] = {0};
  for (int32_t b = 0; b + 1 < bins->count; b++) {
    loss[b] = loss_of(bins, b);
  }
  table->rows = 0;
  for (double lost = 0; bins->count > TABLE_COLUMNS;) {
    const int32_t least = place_of_least(loss, bins->count - 1);
    lost += loss[least];
    if (table->rows > 0 && lost > (table->rows > USUAL_ROWS ? 20 : 1) * LOSS_PER_ROW * coarseness) {
      break;
    }
    join(bins, loss, least);
    if (bins->count % TABLE_COLUMNS == 0 && bins->count <= SARGE_MAX_ROWS * TABLE_COLUMNS) {
      write_table(bins, table);
      lost = 0;
    }
  }
}
