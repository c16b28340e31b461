#pragma once
#include <stdlib.h>

#include "base.h"

// Memory that starts on a cache line, or NULL. `free` releases it. Neither is for use in a task.
void *allocate(size_t count, size_t size);

// Memory that is kept between calls, because fresh pages cost more than the arithmetic on them.
typedef struct {
  void *at;
  size_t bytes;
} Buffer;

// At least this much room, with unspecified contents; NULL if there is none.
void *reserve(Buffer *, size_t count, size_t size);
void release_above(Buffer *, size_t bytes);

// Kernels that call each other borrow for different uses.
typedef enum { FOR_STRIP, FOR_WIDE_X, FOR_WIDE_Y, FOR_SUMS, FOR_WEIGHTS, FOR_STEP, USES } Use;

// One thread's buffers, which are sized before it starts.
typedef struct {
  Buffer buffers[USES];
} Scratch;

// Room until the next loan for the same use.
void *borrow(Scratch *, Use, size_t count, size_t size);
