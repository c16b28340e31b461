#pragma once
#include "pool.h"
#include "program.h"

// What a runtime keeps between programs. It starts as zeros.
typedef struct {
  Buffer sums, arrivals;
  Scratch scratch[MOST_THREADS];
} Workspace;

Fault interpret(const Program *, Pool *, Workspace *);
void empty_workspace(Workspace *);
