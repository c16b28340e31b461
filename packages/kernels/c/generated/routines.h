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

// Frees a planned matrix.
typedef struct {
  size_t matrix;
} FreeSparseCall;
Fault free_sparse(const Context *, FreeSparseCall *);
