// Made from src/table by `pnpm kernels`.
#pragma once

enum { PROTOCOL = 8205388 };

enum { CACHE_LINE = 64, SEGMENT = 512, MOST_THREADS = 128, CODES = 19, ROUTINES = 21 };

typedef enum {
  AVX512,
  AVX2,
  PORTABLE,
  INSTRUCTION_SETS,
} InstructionSet;

typedef enum {
  DOUBLE,
  SINGLE,
  WIDENING,
  NARROWING,
} Types;

typedef enum {
  GENERAL,
  LOWER,
  UPPER,
} Shape;

typedef enum {
  SKETCH_SIZE,
  SKETCH_SEED,
  SKETCH_STREAM,
  SKETCH_FROM,
  SKETCH_FIRST_ROW,
  SKETCH_PITCH,
  SKETCH_NONZEROS,
  SKETCH_LOG_ORDER,
  SKETCH_KEPT,
} SketchWord;

typedef enum {
  CLEAR,
  COPY,
  SET_ROWS,
  SCALE,
  SUBTRACT_PRODUCT,
  SOLVE_RIGHT,
  MULTIPLY_RIGHT,
  MULTIPLY_LEAVES,
  FACTOR_LEAVES,
  SPARSE_PRODUCT,
  SPARSE_SOLVE,
  INNER,
  INNER_DOUBLED,
  NORMS,
  GAUSSIAN,
  RADEMACHER,
  SPARSE_SIGN,
  HADAMARD,
  SPARSE_ADJOINT,
} Code;

typedef enum {
  SOURCE_NONE,
  SOURCE_TWIN,
  SOURCE_BLOCK,
} SourceKind;

typedef enum {
  OPERAND_NONE,
  OPERAND_ROWS,
  OPERAND_ROW,
  OPERAND_COEFFICIENTS,
  OPERAND_SQUARE,
  OPERAND_LEAF_SQUARES,
  OPERAND_LEAF_TRIANGLES,
  OPERAND_MATRIX,
  OPERAND_TRIANGLE,
  OPERAND_SKETCH,
  OPERAND_ADJOINT,
} OperandKind;

typedef enum {
  SUMS_NONE,
  SUMS_PRODUCTS,
  SUMS_DOUBLED_PRODUCTS,
  SUMS_SQUARES,
  SUMS_SKETCH,
} SumsKind;

#define FOR_EACH_STEP(DO) \
  DO(CLEAR, step_clear) \
  DO(COPY, step_copy) \
  DO(SET_ROWS, step_set_rows) \
  DO(SCALE, step_scale) \
  DO(SUBTRACT_PRODUCT, step_subtract_product) \
  DO(SOLVE_RIGHT, step_solve_right) \
  DO(MULTIPLY_RIGHT, step_multiply_right) \
  DO(MULTIPLY_LEAVES, step_multiply_leaves) \
  DO(FACTOR_LEAVES, step_factor_leaves) \
  DO(SPARSE_PRODUCT, step_sparse_product) \
  DO(SPARSE_SOLVE, step_sparse_solve) \
  DO(INNER, step_inner) \
  DO(NORMS, step_norms) \
  DO(SPARSE_ADJOINT, step_sparse_adjoint)

#define FOR_EACH_FLOAT64_STEP(DO) \
  DO(INNER_DOUBLED, step_inner_doubled) \
  DO(GAUSSIAN, step_gaussian) \
  DO(RADEMACHER, step_rademacher) \
  DO(SPARSE_SIGN, step_sparse_sign) \
  DO(HADAMARD, step_hadamard)
