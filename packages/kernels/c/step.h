// One step of a program, as the kernels see it. All its memory has been checked.
#pragma once
#include "memory.h"
#include "sparse-matrix.h"

// In the order of `CODES` in src/program.ts.
typedef enum {
  CLEAR,             // Y ← 0
  COPY,              // Y ← X
  SET_ROWS,          // Y(from:to, :) ← M
  SCALE,             // Y ← Y·diag(M)
  SUBTRACT_PRODUCT,  // Y ← Y − X·M
  SOLVE_RIGHT,       // Y ← Y·M⁻¹
  MULTIPLY_RIGHT,    // Y ← −Y·M
  MULTIPLY_LEAVES,   // the same, with each leaf's rows of the stack M
  FACTOR_LEAVES,     // Y ← Q and M ← R, for each leaf
  SPARSE_PRODUCT,    // Y ← A·X
  SPARSE_SOLVE,      // Y ← A⁻¹·X
  INNER,             // XᵀY
  INNER_DOUBLED,     // XᵀY in double-double
  NORMS,             // the sums of squares of Y
  GAUSSIAN,          // ΘY, for the four kinds of Θ
  RADEMACHER,
  SPARSE_SIGN,
  HADAMARD,
} Code;

// What a step's source is stored in, and what it computes in. Only a copy narrows.
typedef enum { DOUBLE, SINGLE, WIDENING, NARROWING } Types;

// Real columns: a complex column is two of them, its planes. The stride is in entries.
typedef struct {
  void *at;
  size_t stride, rows, cols, entry_bytes;
} Columns;

// A norm is three sums of squares.
enum { TINY_SQUARES, ORDINARY_SQUARES, HUGE_SQUARES, NORM_SUMS };

// @orthoblock/core defines the entries that these numbers stand for.
typedef struct {
  size_t size, nonzeros, log_order;
  uint32_t seed, stream;
  // The global row of the block's row 0.
  uint64_t first_row;
  // Float64 from one row of the sums to the next.
  size_t pitch;
  // The rows that a Hadamard sketch keeps.
  const uint32_t *kept;
} Sketch;

typedef struct {
  Code code;
  Types types;
  size_t planes;
  // Parts on either side that must be through the earlier steps before this one runs.
  size_t reach;
  // The step leaves other rows alone.
  size_t from, to;
  Columns Y, X, M;
  const Sparse *A;
  Sketch sketch;
  // Where each leaf starts in the stack, in rows of R.
  const size_t *stack;
  // The range of its sums among a part's.
  size_t first_sum, sums;
  // Only the upper triangle of XᵀY is wanted.
  bool symmetric;
  // The diagonal of the triangle M holds the pivots, and not their reciprocals.
  bool divides;
} Step;

// Rows `from` to `to − 1`, which lie in one part, with that part's sums.
typedef struct {
  size_t part, from, to;
  double *sums;
  Scratch *scratch;
} Place;

typedef void RunStep(const Step *, Place);
