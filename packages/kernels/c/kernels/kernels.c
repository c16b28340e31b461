// Runs one step on a range of rows. The build compiles each C file of this folder once for each
// variant, which is an instruction set and a precision.
#include "leaf-qr.h"
#include "sparse.h"

static Tile whole(Columns A) { return (Tile){A.at, A.stride, A.rows, A.cols}; }

static Tile tile_at(Columns A, Place place) {
  return rows_of(whole(A), place.from, place.to - place.from);
}

// The rows of the stack M that belong to this leaf, of which each row of R has `height`.
static Tile leaf_of_stack(const Step *step, Place place, size_t height) {
  const size_t *starts = step->stack + place.part;
  return rows_of(whole(step->M), height * starts[0], height * (starts[1] - starts[0]));
}

static void run_sparse(const Step *step, Place place) {
  for (size_t j = 0; j < step->Y.cols; j += step->planes) {
    Tile y = columns_of(whole(step->Y), j, step->planes);
    Tile x = columns_of(whole(step->X), j, step->planes);
    if (step->code == SPARSE_SOLVE) sparse_solve(step->A, y, x);
    else sparse_product(step->A, y, x, place.from, place.to);
  }
}

// Y and X are the rows of the place, in this precision.
static void run_on(const Step *step, Place place, Tile Y, Tile X) {
  Tile M = whole(step->M);
  size_t planes = step->planes;
  Scratch *scratch = place.scratch;
  switch (step->code) {
    case CLEAR: return clear(Y);
    case COPY: return copy(Y, X);
    case SET_ROWS: return copy(Y, rows_of(M, place.from - step->from, Y.rows));
    case SCALE: return scale_columns(Y, planes, M.at);
    case SUBTRACT_PRODUCT: return subtract_product(Y, X, M, scratch);
    case SOLVE_RIGHT: return (step->divides ? divide_right : solve_right)(Y, planes, M, scratch);
    case MULTIPLY_RIGHT: return multiply_negated(Y, M, scratch);
    case MULTIPLY_LEAVES: return multiply_negated(Y, leaf_of_stack(step, place, planes), scratch);
    case FACTOR_LEAVES: return factor_leaf(Y, planes, leaf_of_stack(step, place, 1), scratch);
    case SPARSE_PRODUCT:
    case SPARSE_SOLVE: return run_sparse(step, place);
    case INNER: return inner(X, Y, step->symmetric, (Sums){place.sums, X.cols});
    case NORMS:
      for (size_t j = 0; j < Y.cols / planes; j++)
        add_squares(columns_of(Y, j * planes, planes), place.sums + j * NORM_SUMS);
      return;
    default: __builtin_trap();  // The rest are summed in float64 whatever the block.
  }
}

#if PRECISION == 32

void IN_VARIANT(run_step)(const Step *step, Place place) {
  run_on(step, place, tile_at(step->Y, place), tile_at(step->X, place));
}

#else
#include "convert.h"
#include "inner-doubled.h"
#include "sketch.h"

// A segment of a block in float64: the block's own rows, or a widened copy.
static Tile in_float64(const Step *step, Columns A, Use use, Place place) {
  if (step->types == DOUBLE) return tile_at(A, place);
  Tile copy = borrow_tile(place.scratch, use, place.to - place.from, A.cols);
  widen(copy, A, place.from);
  return copy;
}

static void run_segment(const Step *step, Place place) {
  Code code = step->code;
  bool has_source = code == SUBTRACT_PRODUCT || code == INNER || code == INNER_DOUBLED;
  Tile Y = in_float64(step, step->Y, FOR_WIDE_Y, place);
  Tile X = has_source && !step->symmetric ? in_float64(step, step->X, FOR_WIDE_X, place) : Y;
  const Sketch *sketch = &step->sketch;
  uint64_t top = sketch->first_row + place.from;
  Sums sums = {place.sums, sketch->pitch};
  switch (code) {
    case INNER_DOUBLED: return inner_doubled(X, Y, step->symmetric, place.sums);
    case GAUSSIAN:
    case RADEMACHER: return dense_sketch(code == GAUSSIAN, sketch, Y, top, sums, place.scratch);
    case SPARSE_SIGN: return sparse_sign_sketch(sketch, Y, top, sums, place.scratch);
    case HADAMARD: return hadamard_sketch(sketch, Y, top, sums, place.scratch);
    default: run_on(step, place, Y, X);
  }
  if (code < INNER) narrow(step->Y, place.from, Y);
}

void IN_VARIANT(run_step)(const Step *step, Place place) {
  if (step->types == DOUBLE && step->code != INNER_DOUBLED && step->code < GAUSSIAN)
    return run_on(step, place, tile_at(step->Y, place), tile_at(step->X, place));
  if (step->types == NARROWING) return narrow(step->Y, place.from, tile_at(step->X, place));
  if (step->code == COPY) return widen(tile_at(step->Y, place), step->X, place.from);
  for (size_t end = place.to; place.from < end; place.from = place.to) {
    place.to = least(place.from / SEGMENT * SEGMENT + SEGMENT, end);
    run_segment(step, place);
  }
}

#endif
