// Products and transposes of CSR matrices, a row at a time: Gustavson, "Two fast algorithms for sparse
// matrices: multiplication and permuted transposition", 1978.
#include <string.h>

#include "../compressed-rows.h"

// One thread's row of the product, spread over all columns.
typedef struct {
  double *sums;
  // The row that last had each column, and the columns of this one.
  uint32_t *owners, *columns;
} Spread;

typedef struct {
  const MultiplySparseCall *call;
  Compressed A, B;
  size_t planes, thread_bytes;
  char *room;
  size_t starts[BANDS + 1], counts[BANDS];
  bool is_clear[MOST_THREADS];
} Product;

// No branch depends on whether a column is new, for no processor could foresee that.
static inline __attribute__((always_inline)) size_t add_row(size_t planes, const Compressed *B,
                                                            size_t row, double re, double im,
                                                            Spread spread, uint32_t i, size_t count) {
  FOR_EACH_ENTRY(k, B, row) {
    size_t j = column_of(B, k);
    spread.columns[count] = (uint32_t)j;
    count += spread.owners[j] != i;
    spread.owners[j] = i;
    if (planes == 1) {
      spread.sums[j] += re * B->values[k];
      continue;
    }
    double b = B->values[k * B->planes], c = B->planes == 2 ? B->values[2 * k + 1] : 0;
    spread.sums[2 * j] += re * b - im * c, spread.sums[2 * j + 1] += re * c + im * b;
  }
  return count;
}

// Keeps the largest entries of a real row, and its sum.
static size_t truncate_row(Spread spread, size_t count, size_t kept) {
  double all = 0, rest = 0;
  for (size_t k = 0; k < count; k++) all += spread.sums[spread.columns[k]];
  for (size_t k = 0; k < kept; k++) {
    uint32_t *best = spread.columns + k, *own = best;
    for (uint32_t *other = own + 1; other < spread.columns + count; other++)
      if (__builtin_fabs(spread.sums[*other]) > __builtin_fabs(spread.sums[*best])) best = other;
    uint32_t column = *best;
    *best = *own, *own = column;
    rest += spread.sums[column];
  }
  for (size_t k = 0; k < kept && rest != 0; k++) spread.sums[spread.columns[k]] *= all / rest;
  for (size_t k = kept; k < count; k++) spread.sums[spread.columns[k]] = 0;
  return kept;
}

static inline __attribute__((always_inline)) void multiply_rows(size_t planes, Product *product,
                                                                size_t band, Spread spread) {
  const MultiplySparseCall call = *product->call;
  const Compressed A = product->A, B = product->B;
  size_t next = product->starts[band], end = product->starts[band + 1];
  Range range = band_of(A.rows, BANDS, band);
  for (size_t i = range.first; i < range.past; i += call.sampling) {
    size_t count = call.adds ? add_row(planes, &B, i, 1, 0, spread, (uint32_t)i, 0) : 0;
    FOR_EACH_ENTRY(k, &A, i) {
      double re = call.factor * A.values[planes == 1 ? k : k * A.planes];
      double im = planes == 2 && A.planes == 2 ? call.factor * A.values[2 * k + 1] : 0;
      if (re != 0 || im != 0)
        count = add_row(planes, &B, column_of(&A, k), re, im, spread, (uint32_t)i, count);
    }
    if (planes == 1 && count > call.most_entries && call.most_entries > 0)
      count = truncate_row(spread, count, call.most_entries);
    bool fits = size_plus(next, count) <= end;
    for (size_t k = 0; k < count; k++) {
      size_t j = spread.columns[k];
      if (fits) call.product_indices.at[next + k] = (int32_t)j;
      for (size_t p = 0; p < planes; p++) {
        if (fits) call.product_values.at[(next + k) * planes + p] = spread.sums[j * planes + p];
        spread.sums[j * planes + p] = 0;
      }
    }
    next = size_plus(next, count);
    if (call.sampling == 1) call.product_indptr.at[i + 1] = (int32_t)next;
    if (i % SEGMENT == 0) beat();
  }
  product->counts[band] = next - product->starts[band];
}

static void multiply_band(void *context, size_t band, size_t thread) {
  Product *product = context;
  size_t cols = product->B.cols;
  Spread spread = {.sums = (double *)(product->room + thread * product->thread_bytes)};
  spread.owners = (uint32_t *)(spread.sums + product->planes * cols);
  spread.columns = spread.owners + cols;
  if (!product->is_clear[thread]) {
    memset(spread.sums, 0, product->planes * cols * sizeof(double));
    memset(spread.owners, 0xff, cols * sizeof(uint32_t));
    product->is_clear[thread] = true;
  }
  if (product->planes == 1) multiply_rows(1, product, band, spread);
  else multiply_rows(2, product, band, spread);
}

static void close_gaps(const Product *product) {
  const MultiplySparseCall *call = product->call;
  size_t next = 0, size = product->planes * sizeof(double);
  call->product_indptr.at[0] = 0;
  for (size_t band = 0; band < BANDS; next += product->counts[band++]) {
    size_t first = product->starts[band], count = product->counts[band];
    if (first == next) continue;
    char *values = (char *)call->product_values.at;
    memmove(call->product_indices.at + next, call->product_indices.at + first, count * sizeof(int32_t));
    memmove(values + next * size, values + first * size, count * size);
    Range range = band_of(product->A.rows, BANDS, band);
    for (size_t i = range.first; i < range.past; i++)
      call->product_indptr.at[i + 1] -= (int32_t)(first - next);
  }
}

Fault multiply_sparse(const Context *context, MultiplySparseCall *call) {
  Product product = {.call = call};
  product.B = compressed(call->right_indptr, call->right_indices, call->right_values, call->cols,
                         call->right_planes);
  product.A = compressed(call->indptr, call->indices, call->values, product.B.rows, call->planes);
  product.planes = most(product.A.planes, product.B.planes);
  bool fits = call->bands.count == BANDS && call->sampling > 0 &&
              (!call->adds || product.A.rows == product.B.rows) &&
              (call->sampling > 1 || call->product_indptr.count > product.A.rows);
  if (!fits) return MISFIT;
  for (size_t band = 0; band < BANDS; band++)
    product.starts[band + 1] = size_plus(product.starts[band], (uint32_t)call->bands.at[band]);
  size_t room = least(call->product_indices.count, call->product_values.count / product.planes);
  if (product.starts[BANDS] > least(room, INT32_MAX)) return MISFIT;

  size_t column_bytes = product.planes * sizeof(double) + 2 * sizeof(uint32_t);
  product.thread_bytes = whole_lines(size_times(call->cols + 1, column_bytes));
  product.room = reserve(&context->runtime->workspace, context->threads, product.thread_bytes);
  if (!product.room) return OUT_OF_MEMORY;
  share(context->runtime->pool, context->threads, BANDS, multiply_band, &product);

  call->fits = call->sampling == 1;
  for (size_t band = 0; band < BANDS; band++) {
    if (product.counts[band] > product.starts[band + 1] - product.starts[band]) call->fits = false;
    call->bands.at[band] = (int32_t)least(product.counts[band], INT32_MAX);
  }
  if (call->fits) close_gaps(&product);
  return NULL;
}

Fault transpose_sparse(const Context *context, TransposeSparseCall *call) {
  (void)context;
  if (call->product_indptr.count == 0) return MISFIT;
  size_t cols = call->product_indptr.count - 1;
  const Compressed A = compressed(call->indptr, call->indices, call->values, cols, 1);
  size_t room = least(call->product_indices.count, call->product_values.count);
  uint32_t *starts = (uint32_t *)call->product_indptr.at;
  memset(starts, 0, (cols + 1) * sizeof(uint32_t));
  size_t entries = A.rows > 0 ? row_of(&A, A.rows - 1).past : 0;
  for (size_t k = 0; k < entries; k++) starts[column_of(&A, k) + 1] += A.values[k] != 0;
  // Each row's end runs from its start, so it ends up as the next row's start.
  for (size_t j = 0, sum = 0; j < cols; j++) {
    size_t count = starts[j + 1];
    starts[j + 1] = (uint32_t)sum;
    sum += count;
  }
  for (size_t i = 0; i < A.rows; i++) {
    FOR_EACH_ENTRY(k, &A, i) {
      if (A.values[k] == 0) continue;
      size_t at = starts[column_of(&A, k) + 1]++;
      if (at >= room) return MISFIT;
      call->product_indices.at[at] = (int32_t)i, call->product_values.at[at] = A.values[k];
    }
  }
  return NULL;
}
