// What multigrid learns of each row on its own: its diagonal, its damping and its strong entries.
#include "../compressed-rows.h"

// Entries that add up to less than this share of the diagonal are left to the smoother.
static const double DOMINATED = 0.1;
// On a unit diagonal, an entry below this over the row's length is weak whatever the others are.
static const double FAINT = 0.2;
// A coarse diagonal entry below this share of the fine ones that made it is their rounding.
static const double CANCELLED = 1e-10;
// Lumping must leave this share of the diagonal.
static const double LEAST_LUMPED = 1e-3;

typedef struct {
  Compressed A;
  const void *call;
  double least[BANDS], largest[BANDS], sum[BANDS];
} Survey;

static void survey(const Context *context, Survey *rows, Task *task) {
  share(context->runtime->pool, context->threads, BANDS, task, rows);
  for (size_t band = 1; band < BANDS; band++) {
    if (rows->least[band] < rows->least[0]) rows->least[0] = rows->least[band];
    if (rows->largest[band] > rows->largest[0]) rows->largest[0] = rows->largest[band];
    rows->sum[0] += rows->sum[band];
  }
}

static double fine_diagonal(const Compressed *R, size_t i, const double *scales) {
  double sum = 0;
  FOR_EACH_ENTRY(k, R, i) {
    double scale = scales[column_of(R, k)], root = scale > 0 ? R->values[k] / scale : 0;
    sum += root * root;
  }
  return sum;
}

static void find_diagonal_band(void *context, size_t band, size_t thread) {
  (void)thread;
  Survey *rows = context;
  const FindDiagonalCall *call = rows->call;
  const Compressed A = rows->A;
  const Compressed R = compressed(call->r_indptr, call->r_indices, call->r_values, call->a_scales.count, 1);
  double lowest = __builtin_inf(), highest = 0, zeros = 0;
  Range range = band_of(A.rows, BANDS, band);
  for (size_t i = range.first; i < range.past; i++) {
    double re = 0, im = 0;
    FOR_EACH_ENTRY(k, &A, i) {
      if (column_of(&A, k) != i) continue;
      re += A.values[k * A.planes];
      if (A.planes == 2) im += A.values[2 * k + 1];
    }
    double size = __builtin_fabs(re) + __builtin_fabs(im);
    if (i < R.rows && size < CANCELLED * fine_diagonal(&R, i, call->a_scales.at)) size = 0;
    double reciprocal = size == 0 ? 0 : 1 / size;
    re *= reciprocal, im *= reciprocal;
    if (im != 0) reciprocal /= re * re + im * im;
    call->inverse.at[i * A.planes] = re * reciprocal;
    if (A.planes == 2) call->inverse.at[2 * i + 1] = -im * reciprocal;
    if (im != 0) reciprocal *= __builtin_sqrt(re * re + im * im);
    double scale = call->scales.at[i] = __builtin_sqrt(reciprocal);
    zeros += size == 0;
    if (size != 0 && scale < lowest) lowest = scale;
    if (scale > highest) highest = scale;
  }
  rows->least[band] = lowest, rows->largest[band] = highest, rows->sum[band] = zeros;
}

static bool has_diagonal(const Compressed *A, Float64s inverse) {
  return inverse.count / A->planes >= A->rows;
}

Fault find_diagonal(const Context *context, FindDiagonalCall *call) {
  Survey rows = {.A = square(call->indptr, call->indices, call->values, call->planes), call};
  if (!has_diagonal(&rows.A, call->inverse) || call->scales.count < rows.A.rows) return MISFIT;
  survey(context, &rows, find_diagonal_band);
  call->least_scale = rows.least[0], call->largest_scale = rows.largest[0], call->zeros = rows.sum[0];
  return NULL;
}

static void weigh_band(void *context, size_t band, size_t thread) {
  (void)thread;
  Survey *rows = context;
  const WeighRowsCall *call = rows->call;
  const Compressed A = rows->A;
  const double *scales = call->scales.at;
  double bound = 0, dampings = 0;
  Range range = band_of(A.rows, BANDS, band);
  for (size_t i = range.first; i < range.past; i++) {
    double squares = 0, moduli = 0;
    FOR_EACH_ENTRY(k, &A, i) {
      double scale = scales[i] * scales[column_of(&A, k)], re = A.values[k * A.planes] * scale;
      double im = A.planes == 2 ? A.values[2 * k + 1] * scale : 0;
      squares += re * re + im * im;
      moduli += __builtin_fabs(re) + __builtin_fabs(im);
    }
    double damping = squares > 1 ? 1 / squares : 1;
    for (size_t p = i * A.planes; p < (i + 1) * A.planes; p++)
      call->weights.at[p] = damping * call->inverse.at[p];
    if (damping * moduli > bound) bound = damping * moduli;
    dampings += damping;
  }
  rows->largest[band] = bound, rows->sum[band] = dampings;
}

// Bröker and Grote, "Sparse approximate inverse smoothers for geometric and algebraic multigrid", 2002.
Fault weigh_rows(const Context *context, WeighRowsCall *call) {
  Survey rows = {.A = square(call->indptr, call->indices, call->values, call->planes), call};
  bool fits = has_diagonal(&rows.A, call->inverse) && has_diagonal(&rows.A, call->weights);
  if (!fits || call->scales.count < rows.A.rows) return MISFIT;
  survey(context, &rows, weigh_band);
  call->bound = rows.largest[0], call->mean_damping = rows.sum[0] / (double)most(rows.A.rows, 1);
  return NULL;
}

// An entry counts by how far it pulls its row towards the guide, a smooth vector, times the scale of
// its column. Without a guide or scales those are ones. A negative threshold keeps every entry.
static void find_strong_band(void *context, size_t band, size_t thread) {
  (void)thread;
  Survey *rows = context;
  const FindStrongCall *call = rows->call;
  const Compressed A = rows->A;
  const double *scales = call->scales.count ? call->scales.at : NULL;
  const double *guide = call->guide.count ? call->guide.at : NULL;
  double *weights = call->weights.at;
  Range range = band_of(A.rows, BANDS, band);
  for (size_t i = range.first; i < range.past; i++) {
    const double *d = call->inverse.at + i * A.planes;
    double strongest = 0, pull = 0, own = guide && guide[i] != 0 ? 1 / guide[i] : 1, lumped = 1;
    Range row = row_of(&A, i);
    for (size_t k = row.first; k < row.past; k++) {
      size_t j = column_of(&A, k);
      double weight = -d[0] * A.values[k * A.planes];
      if (A.planes == 2) weight += d[1] * A.values[2 * k + 1];
      weights[k] = weight = j == i ? 0 : weight;
      double towards = guide ? weight * guide[j] * own : weight;
      double strength = scales ? __builtin_copysign(weight, towards) * scales[j] : towards;
      strongest = strength > strongest ? strength : strongest;
      pull += __builtin_fabs(towards);
    }
    double least_strong = pull < DOMINATED ? __builtin_inf() : call->threshold * strongest;
    if (scales && scales[i] > 0) {
      double floor = FAINT / (double)(row.past - row.first) * scales[i];
      if (least_strong < floor) least_strong = floor;
    }
    size_t diagonal = row.past;
    for (size_t k = row.first; k < row.past; k++) {
      size_t j = column_of(&A, k);
      double weight = weights[k], towards = guide ? weight * guide[j] * own : weight;
      double strength = scales ? __builtin_copysign(weight, towards) * scales[j] : towards;
      bool is_weak = call->threshold >= 0 && strength <= least_strong;
      lumped -= is_weak ? towards : 0;
      weights[k] = is_weak ? 0 : weight;
      diagonal = j == i ? k : diagonal;
    }
    for (size_t k = row.first; lumped != 1 && lumped > LEAST_LUMPED && k < row.past; k++)
      weights[k] *= 1 / lumped;
    if (diagonal < row.past) weights[diagonal] = -1;
  }
}

Fault find_strong(const Context *context, FindStrongCall *call) {
  Survey rows = {.A = square(call->indptr, call->indices, call->values, call->planes), call};
  bool fits = has_diagonal(&rows.A, call->inverse) && call->weights.count >= rows.A.entries &&
              (call->scales.count == 0 || call->scales.count >= rows.A.rows) &&
              (call->guide.count == 0 || call->guide.count >= rows.A.rows);
  if (!fits) return MISFIT;
  survey(context, &rows, find_strong_band);
  return NULL;
}
