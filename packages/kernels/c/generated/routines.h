// Made from src/table by `pnpm kernels`.
#pragma once
#include "../context.h"

// Runs passes of steps over the rows, one after the other. See src/program.ts.
typedef struct {
  Float64s words;
  Float64s small;
  Arrays tall;
} RunPassesCall;
Fault run_passes(const Context *, RunPassesCall *);

// Lays out a CSR pattern in memory of the kernels' own. `planes` is 2 for complex entries.
typedef struct {
  size_t cols;
  size_t planes;
  size_t shape;
  bool single;
  Int32s indptr;
  Int32s indices;
  double matrix;  // An answer.
  double bandwidth;  // An answer.
} PlanSparseCall;
Fault plan_sparse(const Context *, PlanSparseCall *);

// Gives a planned matrix its entries. Only a triangle may have an inverse diagonal.
typedef struct {
  size_t matrix;
  Int32s indptr;
  Int32s indices;
  Float64s values;
  Float64s inverse_diagonal;
} FillSparseCall;
Fault fill_sparse(const Context *, FillSparseCall *);

// Adds the squares of CSR entries to their columns' sums. Each half of them has its own.
typedef struct {
  size_t planes;
  Int32s indices;
  Float64s values;
  Float64s sums;
} AddColumnSquaresCall;
Fault add_column_squares(const Context *, AddColumnSquaresCall *);

// Frees a planned matrix.
typedef struct {
  size_t matrix;
} FreeSparseCall;
Fault free_sparse(const Context *, FreeSparseCall *);

// C ← factor·A·B, or C plus that. For `views`, here and below, see src/dense/routines.ts.
typedef struct {
  double factor;
  bool adds;
  size_t entries;
  Float64s views;
  Array a;
  Array b;
  Array c;
} DenseProductCall;
Fault dense_product(const Context *, DenseProductCall *);

// X ← T⁻¹·X, from one triangle of T.
typedef struct {
  bool lower;
  bool unit_diagonal;
  Float64s views;
  Array t;
  Array x;
} DenseSolveCall;
Fault dense_solve(const Context *, DenseSolveCall *);

// Cholesky on the first `count` columns of the lower triangle.
typedef struct {
  size_t count;
  Float64s views;
  Array a;
  double accepted;  // An answer.
} DenseCholeskyCall;
Fault dense_cholesky(const Context *, DenseCholeskyCall *);

// LU with partial pivoting among the first `candidates` rows, one step for each pivot.
typedef struct {
  size_t candidates;
  Float64s views;
  Array a;
  Int32s pivots;
  double accepted;  // An answer.
} DenseLuCall;
Fault dense_lu(const Context *, DenseLuCall *);

// Orders a square matrix and plans its fronts, unless it `wantsMatching` of its columns first.
typedef struct {
  size_t planes;
  size_t ordering;
  bool may_match;
  Int32s indptr;
  Int32s indices;
  Float64s values;
  Int32s matching;
  Int32s order;
  double plan;  // An answer.
  double wants_matching;  // An answer.
  double chosen;  // An answer.
  double symmetry;  // An answer.
  double entries;  // An answer.
  double work;  // An answer.
  double stored;  // An answer.
} PlanFactorsCall;
Fault plan_factors(const Context *, PlanFactorsCall *);

// Factors a matrix with the pattern of a plan. Delayed pivots may take `spareBytes`.
typedef struct {
  size_t plan;
  size_t planes;
  bool single;
  bool cholesky;
  bool refuses_empty;
  double spare_bytes;
  Int32s indptr;
  Int32s indices;
  Float64s values;
  double factors;  // An answer.
  double verdict;  // An answer.
  double row;  // An answer.
  double symmetry;  // An answer.
  double nulls;  // An answer.
  double zeros;  // An answer.
  double delays;  // An answer.
} FactorSparseCall;
Fault factor_sparse(const Context *, FactorSparseCall *);

// Y ← A⁻¹X. The planes of their columns lie a stride apart.
typedef struct {
  size_t factors;
  size_t cols;
  size_t x_stride;
  size_t y_stride;
  Array x;
  Array y;
} SolveFactoredCall;
Fault solve_factored(const Context *, SolveFactoredCall *);

// Frees a plan or factors.
typedef struct {
  size_t held;
} FreeHeldCall;
Fault free_held(const Context *, FreeHeldCall *);

// The reciprocals of the diagonal, and the roots of their moduli; 0 where it has a zero.
typedef struct {
  size_t planes;
  Int32s indptr;
  Int32s indices;
  Float64s values;
  Int32s r_indptr;
  Int32s r_indices;
  Float64s r_values;
  Float64s a_scales;
  Float64s inverse;
  Float64s scales;
  double least_scale;  // An answer.
  double largest_scale;  // An answer.
  double zeros;  // An answer.
} FindDiagonalCall;
Fault find_diagonal(const Context *, FindDiagonalCall *);

// The diagonal W that minimizes ‖I − W·A‖_F once A has a unit diagonal, and a bound on ρ(W·A).
typedef struct {
  size_t planes;
  Int32s indptr;
  Int32s indices;
  Float64s values;
  Float64s inverse;
  Float64s scales;
  Float64s weights;
  double bound;  // An answer.
  double mean_damping;  // An answer.
} WeighRowsCall;
Fault weigh_rows(const Context *, WeighRowsCall *);

// −D⁻¹·A for the real A that keeps only strong entries, with the others lumped into D.
typedef struct {
  size_t planes;
  double threshold;
  Int32s indptr;
  Int32s indices;
  Float64s values;
  Float64s inverse;
  Float64s scales;
  Float64s guide;
  Float64s weights;
} FindStrongCall;
Fault find_strong(const Context *, FindStrongCall *);

// Joins each node to strong neighbours. A node that has none gets the aggregate −1.
typedef struct {
  size_t block_size;
  Int32s indptr;
  Int32s indices;
  Float64s values;
  Int32s aggregates;
  double count;  // An answer.
} AggregateNodesCall;
Fault aggregate_nodes(const Context *, AggregateNodesCall *);

// The T with orthogonal columns for which T·coarse is `fine`, or ones if that is empty.
typedef struct {
  size_t block_size;
  size_t vectors;
  size_t count;
  Int32s aggregates;
  Float64s fine;
  Int32s product_indptr;
  Int32s product_indices;
  Float64s product_values;
  Float64s coarse;
} FitAggregatesCall;
Fault fit_aggregates(const Context *, FitAggregatesCall *);

// Picks coarse points, interpolates from them directly, and clears their rows of the weights.
typedef struct {
  Int32s indptr;
  Int32s indices;
  Int32s turned_indptr;
  Int32s turned_indices;
  Float64s values;
  Int32s product_indptr;
  Int32s product_indices;
  Float64s product_values;
  double count;  // An answer.
} SplitPointsCall;
Fault split_points(const Context *, SplitPointsCall *);

// The transpose of the nonzero entries of a real matrix.
typedef struct {
  Int32s indptr;
  Int32s indices;
  Float64s values;
  Int32s product_indptr;
  Int32s product_indices;
  Float64s product_values;
} TransposeSparseCall;
Fault transpose_sparse(const Context *, TransposeSparseCall *);

// factor·A·B, plus B if it `adds`. See product.ts in @orthoblock/multigrid.
typedef struct {
  size_t cols;
  size_t planes;
  size_t right_planes;
  double factor;
  bool adds;
  size_t most_entries;
  size_t sampling;
  Int32s indptr;
  Int32s indices;
  Float64s values;
  Int32s right_indptr;
  Int32s right_indices;
  Float64s right_values;
  Int32s bands;
  Int32s product_indptr;
  Int32s product_indices;
  Float64s product_values;
  double fits;  // An answer.
} MultiplySparseCall;
Fault multiply_sparse(const Context *, MultiplySparseCall *);
