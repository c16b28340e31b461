// Cuts a product into a grid of tasks. Each packs its own operands, so that none waits for another.
#include "../dense.h"

// Spare tasks even out unequal threads. Each packs again, so it needs sides of about this length.
enum { MOST_TASKS_A_THREAD = 4, AMPLE_SIDE = 384 };

typedef struct {
  const Dense *dense;
  const Product *product;
  size_t row_parts, col_parts;
} Grid;

static size_t cut(Span span, size_t part, size_t parts, size_t unit) {
  size_t even = (size_t)((uint64_t)(span.to - span.from) * part / parts);
  return least(span.from + round_up(even, unit), span.to);
}

// The first column of a part, when all parts have as many entries to compute.
static size_t column_cut(const Grid *grid, size_t part) {
  const Product *product = grid->product;
  size_t cols = product->C.cols, unit = grid->dense->kernels->tile_cols;
  if (product->entries == ALL_ENTRIES || part == grid->col_parts)
    return cut((Span){0, cols}, part, grid->col_parts, unit);
  uint64_t all = 0, before = 0;
  for (size_t j = 0; j < cols; j += unit) {
    Span rows = rows_with(product->entries, (Span){0, product->C.rows}, (Span){j, j + unit});
    all += rows.to - rows.from;
  }
  size_t j = 0;
  for (; before * grid->col_parts < all * part; j += unit) {
    Span rows = rows_with(product->entries, (Span){0, product->C.rows}, (Span){j, j + unit});
    before += rows.to - rows.from;
  }
  return least(j, cols);
}

static void multiply_cell(void *context, size_t index, size_t thread) {
  const Grid *grid = context;
  Dense own = on_thread(grid->dense, thread);
  size_t i = index % grid->row_parts, j = index / grid->row_parts, unit = own.kernels->tile_rows;
  Span cols = {column_cut(grid, j), column_cut(grid, j + 1)};
  Span all = rows_with(grid->product->entries, (Span){0, grid->product->C.rows}, cols);
  Span rows = {cut(all, i, grid->row_parts, unit), cut(all, i + 1, grid->row_parts, unit)};
  own.kernels->multiply(grid->product, rows, cols, own.workspace);
}

// Deals the prime factors of the number of tasks, each to the side whose parts are longer.
static Grid grid_for(const Dense *dense, const Product *product, size_t threads) {
  size_t rows = product->C.rows, cols = product->C.cols, tasks = threads;
  uint64_t ample = (uint64_t)most(rows / AMPLE_SIDE, 1) * most(cols / AMPLE_SIDE, 1);
  while (tasks < MOST_TASKS_A_THREAD * threads && 2 * tasks <= ample) tasks *= 2;
  Grid grid = {dense, product, 1, 1};
  for (size_t factor = 2; tasks > 1; factor++)
    for (; tasks % factor == 0; tasks /= factor) {
      if (rows / grid.row_parts > cols / grid.col_parts) grid.row_parts *= factor;
      else grid.col_parts *= factor;
    }
  return grid;
}

static bool lies_by_rows(const Matrix *M) {
  return (M->across < 0 ? -M->across : M->across) < (M->down < 0 ? -M->down : M->down);
}

// The kernels' vectors run down the columns of C. But they read columns of B where they lie, so a
// large A that lies by rows and meets few columns is better off in that role.
static bool is_better_transposed(const Product *P) {
  enum { FEW = 32, MANY = 4 * FEW };
  const Matrix *C = &P->C;
  if (C->rows == 1 || C->cols == 1) return C->cols > 1;
  if (!C->imaginary && P->A.cols >= MANY) {
    if (C->cols <= FEW && C->rows >= MANY && lies_by_rows(&P->A)) return true;
    if (C->rows <= FEW && C->cols >= MANY && !lies_by_rows(&P->B)) return false;
  }
  return lies_by_rows(C);
}

void multiply_dense(const Dense *dense, Product P) {
  if (P.C.rows == 0 || P.C.cols == 0 || (P.adds && P.A.cols == 0)) return;
  if (is_better_transposed(&P)) {
    Entries entries = transposed_entries(P.entries);
    P = (Product){transposed(P.C), transposed(P.B), transposed(P.A), P.factor, P.adds, entries};
  }
  if (P.C.conjugate) P.C = conjugated(P.C), P.A = conjugated(P.A), P.B = conjugated(P.B);

  // A thin product costs what it reads, which is as much as if it had a whole tile of columns.
  size_t parts = parts_of(&P.C), cols = most(P.C.cols, dense->kernels->tile_cols);
  size_t threads = threads_for(dense, (double)P.C.rows * cols * P.A.cols * parts * parts);
  if (threads == 1)
    return dense->kernels->multiply(&P, (Span){0, P.C.rows}, (Span){0, P.C.cols}, dense->workspace);
  Grid grid = grid_for(dense, &P, threads);
  share_dense(dense, threads, grid.row_parts * grid.col_parts, multiply_cell, &grid);
}
