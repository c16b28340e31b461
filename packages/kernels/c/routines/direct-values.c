// The symmetry and the scaling of a matrix's entries.
#include <string.h>

#include "../direct-plan.h"

// Assembly leaves mirrored entries this far apart, relative to them or to their diagonals.
static const double ROUNDING = 4e-15;

static bool is_rounding(const Values *values, double difference, int32_t i, int32_t k) {
  if (difference <= ROUNDING * size_at(values->entries, values->parts, k)) return true;
  double across = diagonal_size(values, values->pattern->rows.neighbours[k]);
  return difference <= ROUNDING * __builtin_sqrt(diagonal_size(values, i)) * __builtin_sqrt(across);
}

static bool has_symmetry(const Values *values, double sign_of_imaginary, int32_t *cursors) {
  const Graph *rows = &values->pattern->rows;
  size_t parts = values->parts;
  memcpy(cursors, rows->starts, (size_t)rows->count * sizeof(int32_t));
  for (int32_t i = 0; i < rows->count; i++)
    for (int32_t k = cursors[i]; k < rows->starts[i + 1]; k++) {
      const double *a = values->entries + (size_t)k * parts;
      const double *b = values->entries + (size_t)cursors[rows->neighbours[k]]++ * parts;
      double difference = __builtin_fabs(a[0] - b[0]);
      if (parts == 2) difference += __builtin_fabs(a[1] - sign_of_imaginary * b[1]);
      if (difference != 0 && !is_rounding(values, difference, i, k)) return false;
    }
  return true;
}

void read_values(Values *values, const Pattern *pattern, const double *given, size_t parts,
                 Loans *loans) {
  const Graph *rows = &pattern->rows;
  size_t n = (size_t)rows->count, count = (size_t)rows->starts[n], bytes = parts * sizeof(double);
  *values = (Values){pattern, parts, UNSYMMETRIC, given, NULL, NULL, NULL, NONE, NONE};
  int32_t *cursors = lend_indices(loans, n);
  double *placed = pattern->slots ? lend(loans, count, bytes) : NULL;
  if (loans->failed) return;
  if (placed) {
    values->entries = memset(placed, 0, count * bytes);
    for (size_t part = 0; part < parts; part++)
      for (size_t k = 0; k < pattern->given; k++)
        placed[(size_t)pattern->slots[k] * parts + part] += given[k * parts + part];
  }
  values->mirrored = values->entries;
  if (has_symmetry(values, -1, cursors)) values->symmetry = HERMITIAN;
  else if (parts == 2 && has_symmetry(values, 1, cursors)) values->symmetry = COMPLEX_SYMMETRIC;
  if (values->symmetry != UNSYMMETRIC) return;
  double *mirrored = lend(loans, count, bytes);
  for (size_t part = 0; mirrored && part < parts; part++) {
    memcpy(cursors, rows->starts, n * sizeof(int32_t));
    for (size_t k = 0; k < count; k++)
      mirrored[k * parts + part] = values->entries[(size_t)cursors[rows->neighbours[k]]++ * parts + part];
  }
  values->mirrored = mirrored;
}

// Knight, Ruiz and Uçar, "A symmetry preserving algorithm for matrix scaling" (2014), in the 1-norm.
enum { MOST_SWEEPS = 24, BAND_ROWS = 256, LEAST_SHARED_ENTRIES = 1 << 16 };
static const double SETTLED = 1.5, NEGLIGIBLE_DIAGONAL = 1e-6;

// For the rows, and then for the columns if they differ.
typedef struct {
  const Values *values;
  size_t sides;
  double *scales[2], *sums[2];
} Sweep;

static void sum_band(void *context, size_t band, size_t thread) {
  (void)thread;
  const Sweep *sweep = context;
  const Graph *rows = &sweep->values->pattern->rows;
  size_t parts = sweep->values->parts, past = least((band + 1) * BAND_ROWS, (size_t)rows->count);
  for (size_t side = 0; side < sweep->sides; side++) {
    const double *entries = side ? sweep->values->mirrored : sweep->values->entries;
    const double *across = sweep->scales[1 - side];
    for (size_t i = band * BAND_ROWS; i < past; i++) {
      double sum = 0;
      FOR_EDGES(k, rows, i) sum += size_at(entries, parts, k) * across[rows->neighbours[k]];
      sweep->sums[side][i] = sum;
    }
  }
}

static void sum_all(Sweep *sweep, const Context *context) {
  const Graph *rows = &sweep->values->pattern->rows;
  size_t threads = rows->starts[rows->count] < LEAST_SHARED_ENTRIES ? 1 : context->threads;
  share(context->runtime->pool, threads, (uint32_t)rows->count / BAND_ROWS + 1, sum_band, sweep);
}

static double near_power_of_two(double x) {
  union { double real; uint64_t bits; } number = {x * 1.4142135623730951};
  number.bits &= 0x7FFull << 52;
  return number.real;
}

// Many scalings are nearly balanced. The iteration starts from one that favours the diagonal, and fits
// the rows without a diagonal to the others, so that a saddle point keeps its first block strong.
static bool start_scales(Values *values, Sweep *sweep, const Context *context) {
  const double SMALL = 0x1p-32;  // Keeps a sum of finite entries finite.
  int32_t n = values->pattern->rows.count;
  for (int32_t i = 0; i < n; i++) sweep->scales[0][i] = sweep->scales[1][i] = SMALL;
  sum_all(sweep, context);
  bool some_lack_diagonal = false;
  for (int32_t i = n - 1; i >= 0; i--) {
    double row = sweep->sums[0][i], column = sweep->sums[1][i], diagonal = diagonal_size(values, i);
    if (!(row < __builtin_inf())) return false;
    if (row == 0 && column > 0) values->empty_row = i;
    if (column == 0 && row > 0) values->empty_column = i;
    double sum = row < column ? row : column;
    bool lacks = !(diagonal * SMALL > NEGLIGIBLE_DIAGONAL * sum);
    double root = lacks ? __builtin_sqrt(row + column) * 0x1p16 : __builtin_sqrt(diagonal);
    sweep->scales[0][i] = sweep->scales[1][i] = root > 0 ? 1 / root : 1;
    some_lack_diagonal |= lacks;
  }
  if (!some_lack_diagonal) return true;
  sum_all(sweep, context);
  for (int32_t i = 0; i < n; i++) {
    double weight = diagonal_size(values, i) * sweep->scales[0][i] * sweep->scales[1][i];
    for (size_t side = 0; weight < 0.5 && side < sweep->sides; side++)
      if (sweep->sums[side][i] > 0x1p-1000) sweep->scales[side][i] = 1 / sweep->sums[side][i];
  }
  return true;
}

bool equilibrate(Values *values, const Context *context, Loans *loans) {
  size_t n = (size_t)values->pattern->rows.count, sides = values->symmetry == UNSYMMETRIC ? 2 : 1;
  double *scales = lend(loans, n, sides * sizeof(double)), *sums = allocate(n, sides * sizeof(double));
  bool finite = true;
  if (!(loans->failed |= !sums)) {
    Sweep sweep = {values, sides, {scales, scales + (sides - 1) * n}, {sums, sums + (sides - 1) * n}};
    values->row_scales = sweep.scales[0], values->column_scales = sweep.scales[1];
    finite = start_scales(values, &sweep, context);
    for (int count = 0, settled = !finite; count < MOST_SWEEPS && !settled; count++) {
      sum_all(&sweep, context);
      settled = true;
      for (size_t k = 0; k < sides * n; k++) {
        double sum = sums[k] * scales[k];
        if (!(sum > 0 && sum < __builtin_inf())) continue;
        settled &= sum < SETTLED && sum * SETTLED > 1;
        scales[k] /= __builtin_sqrt(sum);
      }
    }
    for (size_t k = 0; k < sides * n; k++) scales[k] = near_power_of_two(scales[k]);
  }
  free(sums);
  return finite;
}
