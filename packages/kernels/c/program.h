// One pass over the rows: steps, and the parts that threads share out.
#pragma once
#include "generated/routines.h"

enum { FEW_PARTS = 80, FEW_STEPS = 8 };

typedef struct {
  size_t threads, rows, tile_rows;
  size_t parts, *bounds, *stack;
  size_t step_count;
  Step *steps;
  // Each part has this many sums, and `totals` gets theirs.
  size_t sums;
  double *totals;
  // Room for a usual pass, whose whole work may cost less than an allocation.
  size_t few_bounds[2 * FEW_PARTS];
  Step few_steps[FEW_STEPS];
} Program;

// Decodes and checks the next pass of a call. If there is no fault, no step can leave the arrays.
Fault read_program(Program *, Reader *words, const RunPassesCall *, const Shelf *matrices);
// Also after a fault.
void free_program(Program *);

// The most bytes that a thread borrows for each use, in whole cache lines.
void size_scratch(const Program *, size_t bytes[USES]);
