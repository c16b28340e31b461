// What a routine has besides its arguments.
#pragma once
#include "holdings.h"
#include "instruction-sets.h"
#include "pool.h"

// The threads, workspace and sparse matrices of one JavaScript thread. It starts as zeros and a pool.
typedef struct {
  Pool *pool;
  // For `reserve`. It is trimmed after each call.
  Buffer workspace;
  Shelf matrices;
  Holdings holdings;
} Runtime;

typedef struct {
  Runtime *runtime;
  const Kernels *kernels;
  // The most that the routine may use.
  size_t threads;
} Context;

// Calls the routine that the first array names, as src/calls.ts encodes it.
Fault call_routine(Runtime *, const Array *arrays, size_t count);
