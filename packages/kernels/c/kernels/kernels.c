// The bodies of the steps in src/table/steps.ts. The build compiles each C file of this folder once
// for each variant, which is an instruction set and a precision.
#include "leaf-qr.h"
#include "sparse.h"
#include "substitute.h"

// Y and X are the rows of the place, in this precision.
#define STEP(name)                                                                            \
  static void name(__attribute__((unused)) const Step *step, __attribute__((unused)) Place place, \
                   __attribute__((unused)) Tile Y, __attribute__((unused)) Tile X)

static Tile whole(Columns A) { return (Tile){A.at, A.stride, A.rows, A.cols}; }

static Tile tile_at(Columns A, Place place) {
  return rows_of(whole(A), place.from, place.to - place.from);
}

// The planes of the column that starts at real column j, with all their rows.
static Tile column_of(const Step *step, Columns A, size_t j) {
  return columns_of(whole(A), j, step->planes);
}

// The rows of the stack M that belong to this leaf, of which each row of R has `height`.
static Tile leaf_of_stack(const Step *step, Place place, size_t height) {
  const size_t *starts = step->stack + place.part;
  return rows_of(whole(step->M), height * starts[0], height * (starts[1] - starts[0]));
}

STEP(step_clear) { clear(Y); }
STEP(step_copy) { copy(Y, X); }
STEP(step_set_rows) { copy(Y, rows_of(whole(step->M), place.from - step->from, Y.rows)); }
STEP(step_scale) { scale_columns(Y, step->planes, step->M.at); }
STEP(step_subtract_product) { subtract_product(Y, X, whole(step->M), place.scratch); }
STEP(step_multiply_right) { multiply_negated(Y, whole(step->M), place.scratch); }
STEP(step_inner) { inner(X, Y, step->second, (Sums){place.sums, X.cols}); }

STEP(step_solve_right) {
  (step->first ? divide_right : solve_right)(Y, step->planes, whole(step->M), place.scratch);
}

STEP(step_multiply_leaves) {
  multiply_negated(Y, leaf_of_stack(step, place, step->planes), place.scratch);
}

STEP(step_factor_leaves) {
  factor_leaf(Y, step->planes, leaf_of_stack(step, place, 1), place.scratch);
}

STEP(step_norms) {
  for (size_t j = 0; j < Y.cols / step->planes; j++)
    add_squares(columns_of(Y, j * step->planes, step->planes), place.sums + j * NORM_SUMS);
}

STEP(step_sparse_product) {
  for (size_t top = place.from; top < place.to; top += SEGMENT)
    for (size_t j = 0; j < Y.cols; j += step->planes)
      multiply_segment(step->A, step->first, column_of(step, step->Y, j),
                       column_of(step, step->X, j), top);
}

STEP(step_sparse_adjoint) {
  size_t parts = Y.cols / X.cols;
  for (size_t j = 0; j < X.cols; j += step->planes) {
    Tile y = column_of(step, step->Y, j * parts + place.part);
    y.stride *= parts;
    if (place.from == step->bounds[place.part]) clear(y);
    for (size_t top = place.from; top < place.to; top += SEGMENT)
      scatter_segment(step->A, y, column_of(step, step->X, j), top);
  }
}

STEP(step_sparse_solve) {
  for (size_t j = 0; j < Y.cols; j += step->planes)
    sparse_solve(step->A, column_of(step, step->Y, j), column_of(step, step->X, j));
}

#if PRECISION == 64
#include "convert.h"
#include "inner-doubled.h"
#include "sketch.h"

#define SKETCH_ARGUMENTS                                                                   \
  &step->sketch, Y, step->sketch.first_row + place.from, (Sums){place.sums, step->sketch.pitch}, \
      place.scratch

STEP(step_inner_doubled) { inner_doubled(X, Y, step->second, place.sums); }
STEP(step_gaussian) { dense_sketch(true, SKETCH_ARGUMENTS); }
STEP(step_rademacher) { dense_sketch(false, SKETCH_ARGUMENTS); }
STEP(step_sparse_sign) { sparse_sign_sketch(SKETCH_ARGUMENTS); }
STEP(step_hadamard) { hadamard_sketch(SKETCH_ARGUMENTS); }
#endif

#define BODY(code, body) [code] = body,

static void (*const BODIES[CODES])(const Step *, Place, Tile, Tile) = {
    FOR_EACH_STEP(BODY)
#if PRECISION == 64
    FOR_EACH_FLOAT64_STEP(BODY)
#endif
};

static void run_as_stored(const Step *step, Place place) {
  BODIES[step->code](step, place, tile_at(step->Y, place), tile_at(step->X, place));
}

#if PRECISION == 32

void IN_VARIANT(run_step)(const Step *step, Place place) { run_as_stored(step, place); }

#else

// A segment of a block in float64: the block's own rows, or a widened copy.
static Tile in_float64(const Step *step, Columns A, Use use, Place place) {
  if (step->types == DOUBLE) return tile_at(A, place);
  Tile copy = borrow_tile(place.scratch, use, place.to - place.from, A.cols);
  widen(copy, A, place.from);
  return copy;
}

static void run_segment(const Step *step, Place place) {
  StepRule rule = STEP_RULES[step->code];
  bool is_gram = rule.sums != SUMS_NONE && step->second;
  Tile Y = in_float64(step, step->Y, FOR_WIDE_Y, place);
  Tile X = rule.source != SOURCE_NONE && !is_gram ? in_float64(step, step->X, FOR_WIDE_X, place) : Y;
  BODIES[step->code](step, place, Y, X);
  if (rule.sums == SUMS_NONE) narrow(step->Y, place.from, Y);
}

void IN_VARIANT(run_step)(const Step *step, Place place) {
  if (step->types == DOUBLE && !STEP_RULES[step->code].in_float64) return run_as_stored(step, place);
  if (step->types == NARROWING) return narrow(step->Y, place.from, tile_at(step->X, place));
  if (step->code == COPY) return widen(tile_at(step->Y, place), step->X, place.from);
  for (size_t end = place.to; place.from < end; place.from = place.to) {
    place.to = least(place.from / SEGMENT * SEGMENT + SEGMENT, end);
    run_segment(step, place);
  }
}

#endif
