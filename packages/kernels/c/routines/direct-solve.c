// Substitution follows the fronts: each has a piece of the right-hand sides for all its unknowns, which
// it sums from its children on the way up and takes from its parent on the way down. So lanes share no
// entry, and every sum has a fixed order.
#include <string.h>

#include "../direct-factors.h"

// Up to this many entries, a front solves one column faster by itself than by dense products.
enum { MOST_COLUMNS = 16, MOST_SMALL_ENTRIES = 1 << 17 };

typedef struct {
  const Factors *factors;
  const FrontKernels *kernels;
  Dense dense;
  Operand X, Y;
  char *pieces;
  bool downwards;
} Solve;

static Matrix piece_of(const Solve *solve, int32_t f) {
  const Factors *factors = solve->factors;
  size_t cols = solve->X.matrix.cols, at = factors->fronts[f].unknowns_at * cols * entry_bytes(factors);
  return matrix_at(factors, solve->pieces + at, front_columns(factors, f).rows, cols);
}

// Copies the front's own unknowns in from X, or on the way down out to Y.
static void transfer(const Solve *solve, int32_t f, Matrix piece) {
  const Factors *factors = solve->factors;
  const Plan *plan = factors->plan;
  const int32_t *order = plan->order + plan->nodes[f].first, *matching = plan->pattern.matching;
  Operand outer = solve->downwards ? solve->Y : solve->X;
  size_t bytes = factors->real_bytes, own = (size_t)plan->nodes[f].own;
  for (size_t j = 0; j < piece.cols; j++)
    for (size_t part = 0; part < factors->parts; part++) {
      char *inner = entry_of(&piece, (size_t)factors->fronts[f].inherited, j) + part * bytes;
      char *column = entry_of(&outer.matrix, 0, j) + (ptrdiff_t)part * outer.matrix.imaginary;
      for (size_t i = 0; i < own; i++, inner += piece.down) {
        int32_t v = order[i];
        char *at = column + (solve->downwards && matching ? matching[v] : v) * outer.matrix.down;
        if (solve->downwards)
          put_real(at, outer.real_bytes, real_from(inner, bytes) * factors->column_scales[v]);
        else
          put_real(inner, bytes,
                   real_from(at, outer.real_bytes) * factors->row_scales[v] * factors->sign);
      }
    }
}

static void undo_swaps(const Solve *solve, Matrix piece, const int32_t *swaps, size_t count) {
  for (size_t j = count; j-- > 0;)
    if ((size_t)swaps[j] != j) solve->dense.kernels->swap_rows(&piece, swaps, (Span){j, j + 1});
}

static bool is_small(Matrix L, Matrix piece) {
  return piece.cols == 1 && L.rows * L.cols <= MOST_SMALL_ENTRIES;
}

static void go_up(const Solve *solve, const Dense *dense, int32_t f) {
  const Factors *factors = solve->factors;
  const Plan *plan = factors->plan;
  const Front *front = &factors->fronts[f];
  size_t done = (size_t)front->eliminated;
  Matrix piece = piece_of(solve, f), L = columns_of(front_columns(factors, f), 0, done),
         top = rows_of(piece, 0, done);
  memset(piece.at, 0, piece.cols * (size_t)piece.across);
  transfer(solve, f, piece);
  for (int32_t c = plan->nodes[f].first_child; c != NONE; c = plan->nodes[c].next_sibling) {
    Matrix its = piece_of(solve, c), rest = rows_of(its, candidates_of(factors, c), its.rows);
    Matrix left = rows_of(its, (size_t)factors->fronts[c].eliminated, candidates_of(factors, c));
    Map places = {plan->places + plan->nodes[c].rest_at, front->inherited}, same = {0};
    solve->kernels->extend_add(&piece, &rest, places, same, false, (Turn){0, 1});
    if (left.rows > 0)
      solve->kernels->extend_add(&piece, &left, (Map){NULL, factors->fronts[c].left_at}, same, false,
                                 (Turn){0, 1});
  }
  bool pivoted = front->row_swaps;
  if (pivoted) dense->kernels->swap_rows(&piece, front->row_swaps, (Span){0, done});
  if (is_small(L, piece)) solve->kernels->forward(&L, pivoted, piece.at);
  else {
    solve_from_left(dense, (Triangular){rows_of(L, 0, done), LOWER_TRIANGLE, pivoted}, top);
    subtract_dense(dense, rows_of(piece, done, L.rows), rows_of(L, done, L.rows), top, ALL_ENTRIES);
  }
  if (pivoted && factors->symmetry != UNSYMMETRIC) solve->kernels->divide(front->beside, &top);
}

static void take_from_parent(const Solve *solve, int32_t f, Matrix piece) {
  const Factors *factors = solve->factors;
  const Node *node = &factors->plan->nodes[f];
  const int32_t *places = factors->plan->places + node->rest_at;
  size_t done = (size_t)factors->fronts[f].eliminated, candidates = candidates_of(factors, f),
         bytes = entry_bytes(factors);
  Matrix parent = piece_of(solve, node->parent);
  for (size_t j = 0; j < piece.cols; j++) {
    char *to = entry_of(&piece, candidates, j);
    const char *from = entry_of(&parent, (size_t)factors->fronts[node->parent].inherited, j);
    if (done < candidates)
      memcpy(entry_of(&piece, done, j), entry_of(&parent, (size_t)factors->fronts[f].left_at, j),
             (candidates - done) * bytes);
    for (int32_t i = 0; i < node->rest; i++, to += bytes) {
      const char *at = from + (size_t)places[i] * bytes;
      if (bytes == 8) memcpy(to, at, 8);  // A constant size is one move.
      else if (bytes == 4) memcpy(to, at, 4);
      else memcpy(to, at, 16);
    }
  }
}

static void substitute_upper(const Solve *solve, const Dense *dense, int32_t f, Matrix piece,
                             size_t done) {
  Matrix A = rows_of(front_columns(solve->factors, f), 0, done), U = columns_of(A, 0, done);
  Matrix beside = rows_of(front_rows(solve->factors, f), 0, done), top = rows_of(piece, 0, done);
  if (done == A.cols && is_small(front_columns(solve->factors, f), piece))
    return solve->kernels->backward(&U, &beside, piece.at);
  subtract_dense(dense, top, beside, rows_of(piece, A.cols, piece.rows), ALL_ENTRIES);
  subtract_dense(dense, top, columns_of(A, done, A.cols), rows_of(piece, done, A.cols), ALL_ENTRIES);
  solve_from_left(dense, (Triangular){U, UPPER_TRIANGLE, false}, top);
}

static void go_down(const Solve *solve, const Dense *dense, int32_t f) {
  const Factors *factors = solve->factors;
  const Front *front = &factors->fronts[f];
  size_t done = (size_t)front->eliminated;
  Matrix piece = piece_of(solve, f), top = rows_of(piece, 0, done);
  Matrix U = reflected(factors, columns_of(front_columns(factors, f), 0, done)), L = transposed(U);
  bool pivoted = front->row_swaps;
  if (factors->plan->nodes[f].parent != NONE) take_from_parent(solve, f, piece);
  if (factors->symmetry == UNSYMMETRIC) substitute_upper(solve, dense, f, piece, done);
  else if (is_small(L, piece)) solve->kernels->backward_transposed(&L, pivoted, piece.at);
  else {
    subtract_dense(dense, top, columns_of(U, done, U.cols), rows_of(piece, done, U.cols), ALL_ENTRIES);
    solve_from_left(dense, (Triangular){columns_of(U, 0, done), UPPER_TRIANGLE, pivoted}, top);
  }
  if (pivoted) undo_swaps(solve, piece, front->column_swaps, done);
  transfer(solve, f, piece);
}

static void run_lane(const Solve *solve, const Dense *dense, int32_t lane) {
  const Plan *plan = solve->factors->plan;
  for (int32_t k = 0; k < plan->count; k++) {
    int32_t f = solve->downwards ? plan->count - 1 - k : k;
    if (plan->nodes[f].lane == lane) (solve->downwards ? go_down : go_up)(solve, dense, f);
    if (k % 1024 == 0) beat();
  }
}

static void run_alone(void *context, size_t index, size_t thread) {
  const Solve *solve = context;
  Dense own = on_thread(&solve->dense, thread);
  run_lane(solve, &own, (int32_t)index);
}

Fault solve_fronts(const Factors *factors, Operand X, Operand Y, const Context *context) {
  bool single = factors->real_bytes == sizeof(float);
  Solve solve = {
      factors,
      front_kernels_of(context->kernels, single),
      {dense_kernels_of(context->kernels, single), context->runtime->pool, context->threads, NULL},
      X,
      Y,
      NULL,
      false};
  size_t cols = X.matrix.cols, for_dense = context->threads * solve.dense.kernels->workspace_bytes;
  size_t for_pieces = size_times(factors->unknowns, least(cols, MOST_COLUMNS) * entry_bytes(factors));
  if (!(solve.dense.workspace =
            reserve(&context->runtime->workspace, size_plus(for_dense, for_pieces), 1)))
    return OUT_OF_MEMORY;
  solve.pieces = solve.dense.workspace + for_dense;
  int32_t lanes = factors->plan->lanes;
  for (size_t from = 0; from < cols; from += MOST_COLUMNS) {
    size_t to = least(from + MOST_COLUMNS, cols);
    solve.X.matrix = columns_of(X.matrix, from, to), solve.Y.matrix = columns_of(Y.matrix, from, to);
    solve.downwards = false;
    share_dense(&solve.dense, context->threads, (size_t)lanes, run_alone, &solve);
    run_lane(&solve, &solve.dense, lanes);
    solve.downwards = true;
    run_lane(&solve, &solve.dense, lanes);
    share_dense(&solve.dense, context->threads, (size_t)lanes, run_alone, &solve);
  }
  return NULL;
}
