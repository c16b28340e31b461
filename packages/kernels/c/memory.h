#pragma once
#include <setjmp.h>

#include "base.h"

// Memory that starts on a cache line, in huge pages if it is large. `free` releases it.
void *allocate(size_t count, size_t size);
// Both act on the whole pages within the range. Discarded pages hold unspecified numbers.
void advise_huge_pages(void *at, size_t bytes);
void discard_pages(void *at, size_t bytes);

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

// One thread's buffers.
typedef struct {
  Buffer buffers[USES];
  jmp_buf out_of_memory;
} Scratch;

// Room until the next loan for the same use. If there is none, it jumps to `out_of_memory`.
void *borrow(Scratch *, Use, size_t count, size_t size);
