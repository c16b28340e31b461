// The pivot rules of one front. A large front first tries the dense factorization, and is summed again
// for threshold pivoting if the factors prove large. Candidates without a pivot go to the parent.
#include "../direct-factors.h"

enum { LEAST_HOPEFUL = 24 };

// No entry of a Cholesky factor is much above 1 if the scaled matrix is definite.
static const double LARGEST_CHOLESKY_ENTRY = 4;

size_t front_bytes(const Lane *lane, size_t candidates, size_t rest, size_t *while_factored) {
  const Factors *factors = lane->factors;
  bool unsymmetric = factors->symmetry == UNSYMMETRIC;
  size_t columns = size_times(candidates + rest, candidates), bytes = entry_bytes(factors);
  size_t entries = size_plus(columns, size_times(candidates, unsymmetric ? rest : 2));
  size_t kept = whole_lines(size_plus(size_times(entries, bytes), 2 * candidates * sizeof(int32_t)));
  *while_factored = size_plus(
      kept, size_times(unsymmetric || lane->only_cholesky ? candidates + rest : columns, bytes));
  return kept;
}

// Rounding errors gather in a pivot from its whole subtree.
static double negligible_in(const Factors *factors, const Node *node) {
  double roundoff = factors->real_bytes == sizeof(double) ? 0x1p-53 : 0x1p-24;
  double gathered = roundoff * (node->unknowns + 4.0), limit = __builtin_sqrt(roundoff) / 4;
  return gathered < limit ? gathered : limit;
}

static bool has_diagonal_above(const Lane *lane, Matrix A, double bound) {
  for (size_t j = 0; j < A.cols; j++) {
    Matrix pivot = part_of(A, j, j, 1, 1);
    if (!(lane->kernels->largest(&pivot) > bound)) return false;
  }
  return true;
}

static bool has_rest_below(const Lane *lane, Matrix A, double bound) {
  Matrix rest = rows_of(A, A.cols, A.rows);
  return lane->kernels->largest(&rest) <= bound;
}

// Whether no large child has needed pivoting.
static bool may_be_definite(const Factors *factors, int32_t f) {
  const Node *nodes = factors->plan->nodes;
  for (int32_t c = nodes[f].first_child; c != NONE; c = nodes[c].next_sibling)
    if (factors->fronts[c].row_swaps && nodes[c].own >= LEAST_HOPEFUL) return false;
  return factors->symmetry == HERMITIAN && factors->fronts[f].inherited == 0;
}

static bool try_cholesky(Lane *lane, int32_t f, const Panel *panel) {
  Matrix A = panel->columns;
  size_t accepted = factor_cholesky(&lane->dense, A, A.cols);
  if (accepted < A.cols && lane->only_cholesky)
    lane->failed_at = lane->factors->plan->nodes[f].first + (int32_t)accepted;
  if (accepted < A.cols || lane->only_cholesky) return accepted == A.cols;
  return has_diagonal_above(lane, A, __builtin_sqrt(panel->negligible)) &&
         has_rest_below(lane, A, LARGEST_CHOLESKY_ENTRY);
}

static bool try_lu(const Lane *lane, const Panel *panel) {
  Matrix A = panel->columns;
  for (size_t j = 0; j < A.cols; j++) panel->column_swaps[j] = (int32_t)j;
  factor_lu(&lane->dense, A, A.cols, A.cols, panel->row_swaps);
  return has_diagonal_above(lane, A, panel->negligible) && has_rest_below(lane, A, 1 / PIVOT_THRESHOLD);
}

static void pivot_by_threshold(const Lane *lane, Panel *panel) {
  Matrix A = panel->columns;
  bool unsymmetric = lane->factors->symmetry == UNSYMMETRIC;
  size_t block = A.cols > 512 ? MOST_PIVOT_BLOCK : MOST_PIVOT_BLOCK / 2;
  while (panel->done + panel->failures < A.cols) {
    size_t first = panel->done;
    (unsymmetric ? lane->kernels->pivot_unsymmetric : lane->kernels->pivot_symmetric)(panel, block);
    size_t next = panel->done, count = next - first, later = A.cols - next;
    if (count == 0 || later == 0) break;
    Matrix U = unsymmetric ? part_of(A, first, next, count, later)
                           : reflected(lane->factors, part_of(panel->work, next, first, later, count));
    if (unsymmetric)
      solve_from_left(&lane->dense,
                      (Triangular){part_of(A, first, first, count, count), LOWER_TRIANGLE, true}, U);
    subtract_dense(&lane->dense, part_of(A, next, next, A.rows - next, later),
                   part_of(A, next, first, A.rows - next, count), U,
                   unsymmetric ? ALL_ENTRIES : LOWER_TRIANGLE);
  }
}

// Brings the candidates' rows up to date in the rest's columns, and returns those that belong to U.
static Matrix finish_rows(const Lane *lane, int32_t f, const Panel *panel) {
  Matrix A = panel->columns, rows = front_rows(lane->factors, f), U = rows_of(rows, 0, panel->done);
  swap_dense_rows(&lane->dense, rows, panel->row_swaps, (Span){0, U.rows});
  solve_from_left(&lane->dense, (Triangular){part_of(A, 0, 0, U.rows, U.rows), LOWER_TRIANGLE, true}, U);
  subtract_dense(&lane->dense, rows_of(rows, U.rows, A.cols),
                 part_of(A, U.rows, 0, A.cols - U.rows, U.rows), U, ALL_ENTRIES);
  return U;
}

static void form_update(const Lane *lane, int32_t f, const Panel *panel) {
  const Factors *factors = lane->factors;
  Matrix A = panel->columns, L = part_of(A, A.cols, 0, A.rows - A.cols, panel->done);
  bool unsymmetric = factors->symmetry == UNSYMMETRIC;
  Matrix LD = factors->fronts[f].row_swaps && !unsymmetric
                  ? part_of(panel->work, A.cols, 0, L.rows, L.cols)
                  : L;
  Matrix U = unsymmetric ? finish_rows(lane, f, panel) : reflected(factors, LD);
  multiply_dense(&lane->dense, (Product){update_of(lane, f), L, U, -1, false,
                                         unsymmetric ? ALL_ENTRIES : LOWER_TRIANGLE});
  assemble_update(lane, f);
}

// Gives the front its memory, unless the lane has too little.
static bool open_panel(Lane *lane, int32_t f, Panel *panel) {
  const Factors *factors = lane->factors;
  const Node *nodes = factors->plan->nodes;
  Front *front = &factors->fronts[f];
  *front = (Front){0};
  for (int32_t c = nodes[f].first_child; c != NONE; c = nodes[c].next_sibling) {
    factors->fronts[c].left_at = front->inherited;
    front->inherited += (int32_t)candidates_of(factors, c) - factors->fronts[c].eliminated;
  }
  bool unsymmetric = factors->symmetry == UNSYMMETRIC;
  size_t cols = candidates_of(factors, f), rest = (size_t)nodes[f].rest, rows = cols + rest, needed;
  size_t kept = front_bytes(lane, cols, rest, &needed);
  if ((lane->wanted = needed > lane->room_left ? needed : 0)) return false;
  front->columns = lane->room, front->beside = front->columns + rows * cols * entry_bytes(factors);
  front->row_swaps = (int32_t *)(front->beside + cols * (unsymmetric ? rest : 2) * entry_bytes(factors));
  front->column_swaps = front->row_swaps + (unsymmetric ? cols : 0);
  lane->room += kept, lane->room_left -= kept;
  *panel = (Panel){front_columns(factors, f),
                   matrix_at(factors, lane->room, rows, unsymmetric ? 1 : cols),
                   front->row_swaps,
                   front->column_swaps,
                   front->beside,
                   factors->symmetry == HERMITIAN,
                   .negligible = negligible_in(factors, &nodes[f])};
  return true;
}

bool factor_front(Lane *lane, int32_t f) {
  const Factors *factors = lane->factors;
  const Node *node = &factors->plan->nodes[f];
  Front *front = &factors->fronts[f];
  Panel panel;
  if (!open_panel(lane, f, &panel)) return false;
  assemble_candidates(lane, f);
  size_t cols = panel.columns.cols;
  bool unsymmetric = factors->symmetry == UNSYMMETRIC;
  if (lane->only_cholesky ||
      (cols >= LEAST_HOPEFUL && (unsymmetric ? front->inherited == 0 : may_be_definite(factors, f)))) {
    if (unsymmetric ? try_lu(lane, &panel) : try_cholesky(lane, f, &panel)) panel.done = cols;
    else if (lane->only_cholesky) return false;
    else assemble_candidates(lane, f);
    if (panel.done == cols && !unsymmetric) front->row_swaps = front->column_swaps = NULL;
  }
  pivot_by_threshold(lane, &panel);
  if (node->parent == NONE && panel.done < cols && !(unsymmetric && lane->kernels->pivot_nulls(&panel))) {
    lane->failed_at = node->first;
    return false;
  }
  front->eliminated = (int32_t)panel.done, lane->nulls += panel.nulls, lane->zeros += panel.zeros;
  if (node->rest > 0) form_update(lane, f, &panel);
  return true;
}
