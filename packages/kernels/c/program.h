// One pass over the rows: steps, and the parts that threads share out.
#pragma once
#include "generated/routines.h"

typedef struct {
  size_t threads, rows, tile_rows;
  size_t parts, *bounds, *stack;
  size_t step_count;
  Step *steps;
  // Each part has this many sums, and `totals` gets theirs.
  size_t sums;
  double *totals;
} Program;

// Decodes and checks the next pass of a call. If there is no fault, no step can leave the arrays.
Fault read_program(Program *, Reader *words, const RunPassesCall *, const Shelf *matrices);
// Also after a fault.
void free_program(Program *);

// The most bytes that a thread borrows for each use, in whole cache lines.
void size_scratch(const Program *, size_t bytes[USES]);
