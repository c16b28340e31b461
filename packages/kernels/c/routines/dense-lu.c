// LU with partial pivoting by halves (Toledo, 1997), so that tall panels too are mostly products.
#include "../dense.h"

// What one swap of two entries costs, in multiply-adds.
enum { SWAP_COST = 32 };

typedef struct {
  const DenseKernels *kernels;
  Matrix A;
  const int32_t *pivots;
  Span steps;
  size_t width;
} Swaps;

static void swap_in_columns(void *context, size_t index, size_t thread) {
  (void)thread;
  const Swaps *swaps = context;
  size_t from = least(index * swaps->width, swaps->A.cols);
  Matrix own = columns_of(swaps->A, from, least(from + swaps->width, swaps->A.cols));
  swaps->kernels->swap_rows(&own, swaps->pivots, swaps->steps);
}

void swap_dense_rows(const Dense *dense, Matrix A, const int32_t *pivots, Span steps) {
  size_t threads = threads_for(dense, (double)A.cols * (steps.to - steps.from) * SWAP_COST);
  Swaps swaps = {dense->kernels, A, pivots, steps, A.cols / threads + 1};
  share_dense(dense, threads, threads, swap_in_columns, &swaps);
}

typedef struct {
  const Dense *dense;
  Matrix A;
  size_t candidates;
  int32_t *pivots;
} Elimination;

// Applies the steps, which are done in their own columns, to the later columns before `end`.
static void update(const Elimination *lu, Span steps, size_t end) {
  size_t j = steps.from, next = steps.to, count = next - j, below = lu->A.rows - next;
  if (end == next) return;
  Matrix L11 = part_of(lu->A, j, j, count, count), U12 = part_of(lu->A, j, next, count, end - next);
  swap_dense_rows(lu->dense, columns_of(lu->A, next, end), lu->pivots, steps);
  solve_from_left(lu->dense, (Triangular){L11, LOWER_TRIANGLE, true}, U12);
  subtract_dense(lu->dense, part_of(lu->A, next, next, below, U12.cols),
                 part_of(lu->A, next, j, below, count), U12, ALL_ENTRIES);
}

// Does the steps in their own columns. Returns the first with a zero pivot, or else their end.
static size_t factor_panel(const Elimination *lu, Span steps) {
  size_t j = steps.from, count = steps.to - j, leaf = LU_LEAF / parts_of(&lu->A);
  if (count <= leaf) {
    Matrix panel = part_of(lu->A, j, j, lu->A.rows - j, count);
    return j + lu->dense->kernels->lu_leaf(&panel, lu->candidates - j, j, lu->pivots + j);
  }
  Span left = {j, j + first_half(count, leaf)}, right = {left.to, steps.to};
  size_t in_left = factor_panel(lu, left);
  update(lu, left, steps.to);
  size_t in_right = factor_panel(lu, right);
  swap_dense_rows(lu->dense, columns_of(lu->A, left.from, left.to), lu->pivots, right);
  return in_left < left.to ? in_left : in_right;
}

size_t factor_lu(const Dense *dense, Matrix A, size_t count, size_t candidates, int32_t *pivots) {
  A.conjugate = false;  // The factors of the conjugate are the conjugates of the factors.
  Elimination lu = {dense, A, candidates, pivots};
  size_t accepted = factor_panel(&lu, (Span){0, count});
  update(&lu, (Span){0, count}, A.cols);
  return accepted;
}
