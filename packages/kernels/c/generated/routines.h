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
