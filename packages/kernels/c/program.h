// One pass over the rows: steps, and the parts that threads share out.
#pragma once
#include "instruction-sets.h"

typedef struct {
  const Kernels *kernels;
  size_t threads, rows, tile_rows;
  size_t parts, *bounds, *stack;
  size_t step_count;
  Step *steps;
  // Each part has this many sums, and `totals` gets theirs.
  size_t sums;
  double *totals;
} Program;

// Decodes and checks a program. If there is no fault, no step can leave the arrays.
// The arrays are the words, the small operands and results, and then the tall matrices.
Fault read_program(Program *, const Array *arrays, size_t count, const Shelf *matrices);
// Also after a fault.
void free_program(Program *);
