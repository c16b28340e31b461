// One step of a pass, as the kernels see it. All its memory has been checked.
#pragma once
#include "memory.h"
#include "sparse-matrix.h"

// A row of src/table/steps.ts.
typedef struct {
  // A bit for each of the `Types` that it has.
  unsigned types;
  SourceKind source;
  OperandKind operand;
  SumsKind sums;
  bool in_float64;
} StepRule;

extern const StepRule STEP_RULES[CODES];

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
  // The table says what these mean for each code.
  size_t first, second;
  // The step leaves other rows alone.
  size_t from, to;
  Columns Y, X, M;
  const Sparse *A;
  Sketch sketch;
  // Where each part starts among the rows, and each leaf in the stack, in rows of R.
  const size_t *bounds, *stack;
  // The range of its sums among a part's.
  size_t first_sum, sums;
} Step;

// Rows `from` to `to − 1`, which lie in one part, with that part's sums.
typedef struct {
  size_t part, from, to;
  double *sums;
  Scratch *scratch;
} Place;

typedef void RunStep(const Step *, Place);
