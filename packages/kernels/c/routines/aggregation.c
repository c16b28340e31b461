// Vaněk, Mandel and Brezina, "Algebraic multigrid by smoothed aggregation for second and fourth order
// elliptic problems", 1996.
#include <string.h>

#include "../compressed-rows.h"

enum { ISOLATED = -1, FREE = -2, MOST_VECTORS = 32 };
// A vector is dependent on an aggregate if this share of its squared norm is left there.
static const double DEPENDENT = 1e-20;

// The entries of a node's rows lie together.
static inline Range entries_of(const Compressed *S, size_t block, size_t node) {
  return (Range){row_of(S, node * block).first, row_of(S, node * block + block - 1).past};
}

static inline __attribute__((always_inline)) size_t aggregate(const Compressed S, size_t block,
                                                              int32_t *of) {
  size_t nodes = S.rows / block;
  int32_t count = 0;
  for (size_t node = 0; node < nodes; node++) of[node] = FREE;
  // A node whose strong neighbours are all free founds an aggregate with them.
  for (size_t node = 0; node < nodes; node++) {
    if (of[node] != FREE) continue;
    Range range = entries_of(&S, block, node);
    bool has_neighbour = false, all_free = true;
    for (size_t k = range.first; k < range.past && all_free; k++) {
      size_t other = column_of(&S, k) / block;
      if (S.values[k] == 0 || other == node) continue;
      has_neighbour = true;
      all_free = of[other] < 0;
    }
    if (!has_neighbour) of[node] = ISOLATED;
    if (!(has_neighbour && all_free)) continue;
    for (size_t k = range.first; k < range.past; k++)
      if (S.values[k] != 0) of[column_of(&S, k) / block] = count;
    of[node] = count++;
  }
  // The others join their strongest founding neighbour's, and are marked so that none joins them.
  for (size_t node = 0; node < nodes; node++) {
    if (of[node] != FREE) continue;
    Range range = entries_of(&S, block, node);
    double strongest = 0;
    int32_t chosen = ISOLATED;
    for (size_t k = range.first; k < range.past; k++) {
      int32_t theirs = of[column_of(&S, k) / block];
      double strength = theirs < 0 ? 0 : __builtin_fabs(S.values[k]);
      if (strength > strongest) strongest = strength, chosen = theirs;
    }
    of[node] = chosen < 0 ? ISOLATED : FREE - 1 - chosen;
  }
  for (size_t node = 0; node < nodes; node++)
    if (of[node] < FREE) of[node] = FREE - 1 - of[node];
  return (size_t)count;
}

Fault aggregate_nodes(const Context *context, AggregateNodesCall *call) {
  (void)context;
  Compressed S = square(call->indptr, call->indices, call->values, 1);
  size_t block = call->block_size;
  if (block == 0 || S.rows % block != 0 || call->aggregates.count < S.rows / block) return MISFIT;
  int32_t *of = call->aggregates.at;
  call->count = (double)(block == 1 ? aggregate(S, 1, of) : aggregate(S, block, of));
  return NULL;
}

// Modified Gram-Schmidt on all aggregates at once. `fitted` has a row of `vectors` entries for each
// row that has an aggregate. The columns keep their length, so each triangle has a unit diagonal.
static void orthogonalize(const FitAggregatesCall *call, size_t rows, double *sums) {
  size_t n = call->vectors, height = call->count * n;
  double *fitted = call->product_values.at, *coarse = call->coarse.at, *first_squares = sums + height;
  const volatile int32_t *columns = call->product_indices.at;
  memset(coarse, 0, height * n * sizeof(double));
  memset(first_squares, 0, height * sizeof(double));
  for (size_t k = 0; k < rows * n; k++)
    first_squares[least((uint32_t)columns[k], height - 1)] += fitted[k] * fitted[k];
  for (size_t v = 0; v < n; v++) {
    memset(sums, 0, height * sizeof(double));
    for (size_t r = 0; r < rows; r++) {
      double *row = fitted + r * n, *products = sums + least((uint32_t)columns[r * n], height - n);
      for (size_t w = v; w < n; w++) products[w] += row[v] * row[w];
    }
    for (size_t top = 0; top < height; top += n) {
      bool is_dependent = sums[top + v] <= DEPENDENT * first_squares[top + v];
      for (size_t w = v; w < n && !is_dependent; w++)
        coarse[top + v + w * height] = sums[top + w] / sums[top + v];
    }
    for (size_t r = 0; r < rows; r++) {
      double *row = fitted + r * n, *R = coarse + least((uint32_t)columns[r * n], height - n) + v;
      row[v] *= R[v * height];
      for (size_t w = v + 1; w < n; w++) row[w] -= row[v] * R[w * height];
    }
  }
}

Fault fit_aggregates(const Context *context, FitAggregatesCall *call) {
  size_t block = call->block_size, n = call->vectors, rows = size_times(call->aggregates.count, block);
  size_t entries = size_times(rows, n), height = size_times(call->count, n), fitted = 0;
  bool is_given = call->fine.count > 0;
  bool fits = n >= 1 && n <= MOST_VECTORS && entries <= INT32_MAX && height <= INT32_MAX &&
              call->product_indptr.count > rows && call->product_indices.count >= entries &&
              call->product_values.count >= entries &&
              (is_given ? call->fine.count >= entries : n == 1) &&
              (n == 1 || call->coarse.count >= size_times(height, n));
  if (!fits) return MISFIT;
  call->product_indptr.at[0] = 0;
  for (size_t node = 0, i = 0; node < call->aggregates.count; node++) {
    size_t aggregate = (uint32_t)call->aggregates.at[node];
    for (size_t past = i + block; i < past; i++) {
      for (size_t v = 0; v < n && aggregate < call->count; v++, fitted++) {
        call->product_indices.at[fitted] = (int32_t)(aggregate * n + v);
        call->product_values.at[fitted] = is_given ? call->fine.at[i + v * rows] : 1;
      }
      call->product_indptr.at[i + 1] = (int32_t)fitted;
    }
  }
  if (n == 1 || fitted == 0) return NULL;
  double *sums = reserve(&context->runtime->workspace, height, 2 * sizeof(double));
  if (!sums) return OUT_OF_MEMORY;
  orthogonalize(call, fitted / n, sums);
  return NULL;
}
