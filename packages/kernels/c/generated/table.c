// Made from src/table by `pnpm kernels`.
#include "../given.h"
#include "routines.h"

const StepRule STEP_RULES[CODES] = {
    [CLEAR] = {3, SOURCE_NONE, OPERAND_NONE, SUMS_NONE, false},  // Y ← 0
    [COPY] = {15, SOURCE_TWIN, OPERAND_NONE, SUMS_NONE, false},  // Y ← X
    [SET_ROWS] = {3, SOURCE_NONE, OPERAND_ROWS, SUMS_NONE, false},  // Y(first:second, :) ← M
    [SCALE] = {7, SOURCE_NONE, OPERAND_ROW, SUMS_NONE, false},  // Y ← Y·diag(M)
    [SUBTRACT_PRODUCT] = {7, SOURCE_BLOCK, OPERAND_COEFFICIENTS, SUMS_NONE, false},  // Y ← Y − X·M
    [SOLVE_RIGHT] = {7, SOURCE_NONE, OPERAND_SQUARE, SUMS_NONE, false},  // Y ← Y·M⁻¹. The diagonal holds the pivots if `first` is 1, or else their reciprocals
    [MULTIPLY_RIGHT] = {7, SOURCE_NONE, OPERAND_SQUARE, SUMS_NONE, false},  // Y ← −Y·M
    [MULTIPLY_LEAVES] = {7, SOURCE_NONE, OPERAND_LEAF_SQUARES, SUMS_NONE, false},  // Y ← −Y·M, for each leaf
    [FACTOR_LEAVES] = {3, SOURCE_NONE, OPERAND_LEAF_TRIANGLES, SUMS_NONE, false},  // Y ← Q and M ← R, for each leaf
    [SPARSE_PRODUCT] = {3, SOURCE_TWIN, OPERAND_MATRIX, SUMS_NONE, false},  // Y ← M·X, or Y ← Y − M·X if `first` is 1
    [SPARSE_SOLVE] = {3, SOURCE_TWIN, OPERAND_TRIANGLE, SUMS_NONE, false},  // Y ← M⁻¹·X
    [INNER] = {7, SOURCE_BLOCK, OPERAND_NONE, SUMS_PRODUCTS, false},  // XᵀY, or its upper triangle if `second` is 1
    [INNER_DOUBLED] = {1, SOURCE_BLOCK, OPERAND_NONE, SUMS_DOUBLED_PRODUCTS, true},  // the same in double-double
    [NORMS] = {7, SOURCE_NONE, OPERAND_NONE, SUMS_SQUARES, false},  // the sums of squares of Y
    [GAUSSIAN] = {7, SOURCE_NONE, OPERAND_SKETCH, SUMS_SKETCH, true},  // ΘY, for a Gaussian Θ
    [RADEMACHER] = {7, SOURCE_NONE, OPERAND_SKETCH, SUMS_SKETCH, true},  // ΘY, for a Rademacher Θ
    [SPARSE_SIGN] = {7, SOURCE_NONE, OPERAND_SKETCH, SUMS_SKETCH, true},  // ΘY, for a sparse sign Θ
    [HADAMARD] = {7, SOURCE_NONE, OPERAND_SKETCH, SUMS_SKETCH, true},  // ΘY, for a subsampled Hadamard Θ
    [SPARSE_ADJOINT] = {3, SOURCE_BLOCK, OPERAND_ADJOINT, SUMS_NONE, false},  // Y(:, j·parts + part) ← what the part's rows add to Mᴴ·X(:, j)
};

static Fault enter_run_passes(const Context *context, Given *given) {
  RunPassesCall call = {0};
  call.words = take_float64(given);
  call.small = take_float64(given);
  call.tall = take_list(given);
  Fault fault = end_of_arguments(given, 0);
  if (!fault) fault = run_passes(context, &call);
  return fault;
}

static Fault enter_plan_sparse(const Context *context, Given *given) {
  PlanSparseCall call = {0};
  call.cols = take_index(given);
  call.planes = take_index(given);
  call.shape = take_index(given);
  call.single = take_flag(given);
  call.indptr = take_int32(given);
  call.indices = take_int32(given);
  Fault fault = end_of_arguments(given, 2);
  if (!fault) fault = plan_sparse(context, &call);
  if (!fault) given->answers[0] = call.matrix;
  if (!fault) given->answers[1] = call.bandwidth;
  return fault;
}

static Fault enter_fill_sparse(const Context *context, Given *given) {
  FillSparseCall call = {0};
  call.matrix = take_index(given);
  call.indptr = take_int32(given);
  call.indices = take_int32(given);
  call.values = take_float64(given);
  call.inverse_diagonal = take_float64(given);
  Fault fault = end_of_arguments(given, 0);
  if (!fault) fault = fill_sparse(context, &call);
  return fault;
}

static Fault enter_add_column_squares(const Context *context, Given *given) {
  AddColumnSquaresCall call = {0};
  call.planes = take_index(given);
  call.indices = take_int32(given);
  call.values = take_float64(given);
  call.sums = take_float64(given);
  Fault fault = end_of_arguments(given, 0);
  if (!fault) fault = add_column_squares(context, &call);
  return fault;
}

static Fault enter_free_sparse(const Context *context, Given *given) {
  FreeSparseCall call = {0};
  call.matrix = take_index(given);
  Fault fault = end_of_arguments(given, 0);
  if (!fault) fault = free_sparse(context, &call);
  return fault;
}

static Fault enter_dense_product(const Context *context, Given *given) {
  DenseProductCall call = {0};
  call.factor = take_real(given);
  call.adds = take_flag(given);
  call.entries = take_index(given);
  call.views = take_float64(given);
  call.a = take_floats(given);
  call.b = take_floats(given);
  call.c = take_floats(given);
  Fault fault = end_of_arguments(given, 0);
  if (!fault) fault = dense_product(context, &call);
  return fault;
}

static Fault enter_dense_solve(const Context *context, Given *given) {
  DenseSolveCall call = {0};
  call.lower = take_flag(given);
  call.unit_diagonal = take_flag(given);
  call.views = take_float64(given);
  call.t = take_floats(given);
  call.x = take_floats(given);
  Fault fault = end_of_arguments(given, 0);
  if (!fault) fault = dense_solve(context, &call);
  return fault;
}

static Fault enter_dense_cholesky(const Context *context, Given *given) {
  DenseCholeskyCall call = {0};
  call.count = take_index(given);
  call.views = take_float64(given);
  call.a = take_floats(given);
  Fault fault = end_of_arguments(given, 1);
  if (!fault) fault = dense_cholesky(context, &call);
  if (!fault) given->answers[0] = call.accepted;
  return fault;
}

static Fault enter_dense_lu(const Context *context, Given *given) {
  DenseLuCall call = {0};
  call.candidates = take_index(given);
  call.views = take_float64(given);
  call.a = take_floats(given);
  call.pivots = take_int32(given);
  Fault fault = end_of_arguments(given, 1);
  if (!fault) fault = dense_lu(context, &call);
  if (!fault) given->answers[0] = call.accepted;
  return fault;
}

static Fault enter_plan_factors(const Context *context, Given *given) {
  PlanFactorsCall call = {0};
  call.planes = take_index(given);
  call.ordering = take_index(given);
  call.may_match = take_flag(given);
  call.indptr = take_int32(given);
  call.indices = take_int32(given);
  call.values = take_float64(given);
  call.matching = take_int32(given);
  call.order = take_int32(given);
  Fault fault = end_of_arguments(given, 7);
  if (!fault) fault = plan_factors(context, &call);
  if (!fault) given->answers[0] = call.plan;
  if (!fault) given->answers[1] = call.wants_matching;
  if (!fault) given->answers[2] = call.chosen;
  if (!fault) given->answers[3] = call.symmetry;
  if (!fault) given->answers[4] = call.entries;
  if (!fault) given->answers[5] = call.work;
  if (!fault) given->answers[6] = call.stored;
  return fault;
}

static Fault enter_factor_sparse(const Context *context, Given *given) {
  FactorSparseCall call = {0};
  call.plan = take_index(given);
  call.planes = take_index(given);
  call.single = take_flag(given);
  call.cholesky = take_flag(given);
  call.refuses_empty = take_flag(given);
  call.spare_bytes = take_real(given);
  call.indptr = take_int32(given);
  call.indices = take_int32(given);
  call.values = take_float64(given);
  Fault fault = end_of_arguments(given, 7);
  if (!fault) fault = factor_sparse(context, &call);
  if (!fault) given->answers[0] = call.factors;
  if (!fault) given->answers[1] = call.verdict;
  if (!fault) given->answers[2] = call.row;
  if (!fault) given->answers[3] = call.symmetry;
  if (!fault) given->answers[4] = call.nulls;
  if (!fault) given->answers[5] = call.zeros;
  if (!fault) given->answers[6] = call.delays;
  return fault;
}

static Fault enter_solve_factored(const Context *context, Given *given) {
  SolveFactoredCall call = {0};
  call.factors = take_index(given);
  call.cols = take_index(given);
  call.x_stride = take_index(given);
  call.y_stride = take_index(given);
  call.x = take_floats(given);
  call.y = take_floats(given);
  Fault fault = end_of_arguments(given, 0);
  if (!fault) fault = solve_factored(context, &call);
  return fault;
}

static Fault enter_free_held(const Context *context, Given *given) {
  FreeHeldCall call = {0};
  call.held = take_index(given);
  Fault fault = end_of_arguments(given, 0);
  if (!fault) fault = free_held(context, &call);
  return fault;
}

static Fault enter_find_diagonal(const Context *context, Given *given) {
  FindDiagonalCall call = {0};
  call.planes = take_index(given);
  call.indptr = take_int32(given);
  call.indices = take_int32(given);
  call.values = take_float64(given);
  call.r_indptr = take_int32(given);
  call.r_indices = take_int32(given);
  call.r_values = take_float64(given);
  call.a_scales = take_float64(given);
  call.inverse = take_float64(given);
  call.scales = take_float64(given);
  Fault fault = end_of_arguments(given, 3);
  if (!fault) fault = find_diagonal(context, &call);
  if (!fault) given->answers[0] = call.least_scale;
  if (!fault) given->answers[1] = call.largest_scale;
  if (!fault) given->answers[2] = call.zeros;
  return fault;
}

static Fault enter_weigh_rows(const Context *context, Given *given) {
  WeighRowsCall call = {0};
  call.planes = take_index(given);
  call.indptr = take_int32(given);
  call.indices = take_int32(given);
  call.values = take_float64(given);
  call.inverse = take_float64(given);
  call.scales = take_float64(given);
  call.weights = take_float64(given);
  Fault fault = end_of_arguments(given, 2);
  if (!fault) fault = weigh_rows(context, &call);
  if (!fault) given->answers[0] = call.bound;
  if (!fault) given->answers[1] = call.mean_damping;
  return fault;
}

static Fault enter_find_strong(const Context *context, Given *given) {
  FindStrongCall call = {0};
  call.planes = take_index(given);
  call.threshold = take_real(given);
  call.indptr = take_int32(given);
  call.indices = take_int32(given);
  call.values = take_float64(given);
  call.inverse = take_float64(given);
  call.scales = take_float64(given);
  call.guide = take_float64(given);
  call.weights = take_float64(given);
  Fault fault = end_of_arguments(given, 0);
  if (!fault) fault = find_strong(context, &call);
  return fault;
}

static Fault enter_aggregate_nodes(const Context *context, Given *given) {
  AggregateNodesCall call = {0};
  call.block_size = take_index(given);
  call.indptr = take_int32(given);
  call.indices = take_int32(given);
  call.values = take_float64(given);
  call.aggregates = take_int32(given);
  Fault fault = end_of_arguments(given, 1);
  if (!fault) fault = aggregate_nodes(context, &call);
  if (!fault) given->answers[0] = call.count;
  return fault;
}

static Fault enter_fit_aggregates(const Context *context, Given *given) {
  FitAggregatesCall call = {0};
  call.block_size = take_index(given);
  call.vectors = take_index(given);
  call.count = take_index(given);
  call.aggregates = take_int32(given);
  call.fine = take_float64(given);
  call.product_indptr = take_int32(given);
  call.product_indices = take_int32(given);
  call.product_values = take_float64(given);
  call.coarse = take_float64(given);
  Fault fault = end_of_arguments(given, 0);
  if (!fault) fault = fit_aggregates(context, &call);
  return fault;
}

static Fault enter_split_points(const Context *context, Given *given) {
  SplitPointsCall call = {0};
  call.indptr = take_int32(given);
  call.indices = take_int32(given);
  call.turned_indptr = take_int32(given);
  call.turned_indices = take_int32(given);
  call.values = take_float64(given);
  call.product_indptr = take_int32(given);
  call.product_indices = take_int32(given);
  call.product_values = take_float64(given);
  Fault fault = end_of_arguments(given, 1);
  if (!fault) fault = split_points(context, &call);
  if (!fault) given->answers[0] = call.count;
  return fault;
}

static Fault enter_transpose_sparse(const Context *context, Given *given) {
  TransposeSparseCall call = {0};
  call.indptr = take_int32(given);
  call.indices = take_int32(given);
  call.values = take_float64(given);
  call.product_indptr = take_int32(given);
  call.product_indices = take_int32(given);
  call.product_values = take_float64(given);
  Fault fault = end_of_arguments(given, 0);
  if (!fault) fault = transpose_sparse(context, &call);
  return fault;
}

static Fault enter_multiply_sparse(const Context *context, Given *given) {
  MultiplySparseCall call = {0};
  call.cols = take_index(given);
  call.planes = take_index(given);
  call.right_planes = take_index(given);
  call.factor = take_real(given);
  call.adds = take_flag(given);
  call.most_entries = take_index(given);
  call.sampling = take_index(given);
  call.indptr = take_int32(given);
  call.indices = take_int32(given);
  call.values = take_float64(given);
  call.right_indptr = take_int32(given);
  call.right_indices = take_int32(given);
  call.right_values = take_float64(given);
  call.bands = take_int32(given);
  call.product_indptr = take_int32(given);
  call.product_indices = take_int32(given);
  call.product_values = take_float64(given);
  Fault fault = end_of_arguments(given, 1);
  if (!fault) fault = multiply_sparse(context, &call);
  if (!fault) given->answers[0] = call.fits;
  return fault;
}

Entry *const ENTRIES[ROUTINES] = {
    enter_run_passes,
    enter_plan_sparse,
    enter_fill_sparse,
    enter_add_column_squares,
    enter_free_sparse,
    enter_dense_product,
    enter_dense_solve,
    enter_dense_cholesky,
    enter_dense_lu,
    enter_plan_factors,
    enter_factor_sparse,
    enter_solve_factored,
    enter_free_held,
    enter_find_diagonal,
    enter_weigh_rows,
    enter_find_strong,
    enter_aggregate_nodes,
    enter_fit_aggregates,
    enter_split_points,
    enter_transpose_sparse,
    enter_multiply_sparse,
};
