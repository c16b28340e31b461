// Triangular solves by halves, so that nearly all the work is in products.
#include "../dense.h"

// Up to this order, a band of rows of X stays in one thread's cache for the whole solve.
enum { MOST_BANDED_ORDER = 256, BAND_ROWS = 128, MOST_BANDS = 1024 };

static Triangular diagonal_block(Triangular T, Span span) {
  size_t order = span.to - span.from;
  T.matrix = part_of(T.matrix, span.from, span.from, order, order);
  return T;
}

static void solve_leaf(const Dense *dense, Matrix X, Triangular T) {
  if (T.entries == LOWER_TRIANGLE) {  // Read backwards, it is an upper one.
    X = mirrored(X);
    T.matrix = transposed(mirrored(transposed(mirrored(T.matrix))));
  }
  dense->kernels->solve_leaf(&X, &T.matrix, T.unit_diagonal, dense->workspace);
}

typedef void Solve(const Dense *, Matrix X, Triangular T);

static void by_halves(const Dense *dense, Matrix X, Triangular T, Solve *solve) {
  size_t half = first_half(X.cols, SOLVE_LEAF / 2);
  Span left = {0, half}, right = {half, X.cols};
  Span first = T.entries == UPPER_TRIANGLE ? left : right, last = first.from == 0 ? right : left;
  Matrix X1 = columns_of(X, first.from, first.to), X2 = columns_of(X, last.from, last.to);
  solve(dense, X1, diagonal_block(T, first));
  subtract_dense(dense, X2, X1, part_of(T.matrix, first.from, last.from, X1.cols, X2.cols),
                 ALL_ENTRIES);
  solve(dense, X2, diagonal_block(T, last));
}

static void solve_alone(const Dense *dense, Matrix X, Triangular T) {
  if (X.cols <= SOLVE_LEAF) solve_leaf(dense, X, T);
  else by_halves(dense, X, T, solve_alone);
}

typedef struct {
  const Dense *dense;
  Matrix X;
  Triangular T;
  size_t height;
} Bands;

static void solve_band(void *context, size_t index, size_t thread) {
  const Bands *bands = context;
  Dense own = on_thread(bands->dense, thread);
  size_t from = index * bands->height, to = least(from + bands->height, bands->X.rows);
  solve_alone(&own, rows_of(bands->X, from, to), bands->T);
}

void solve_from_right(const Dense *dense, Matrix X, Triangular T) {
  if (X.rows == 0 || X.cols == 0) return;
  if (X.conjugate) X = conjugated(X), T.matrix = conjugated(T.matrix);
  if (X.cols > MOST_BANDED_ORDER) return by_halves(dense, X, T, solve_from_right);
  Bands bands = {dense, X, T, round_up(X.rows / MOST_BANDS + 1, BAND_ROWS)};
  size_t parts = parts_of(&X), count = (X.rows + bands.height - 1) / bands.height;
  double cost = (double)X.rows * X.cols * (X.cols / 2 + SOLVE_LEAF) * parts * parts;
  share_dense(dense, threads_for(dense, cost), count, solve_band, &bands);
}

void solve_from_left(const Dense *dense, Triangular T, Matrix X) {
  Triangular turned = {transposed(T.matrix), transposed_entries(T.entries), T.unit_diagonal};
  solve_from_right(dense, transposed(X), turned);
}
