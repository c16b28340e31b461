// What every file of the addon shares.
#pragma once
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
  CACHE_LINE = 64,
  // Rows that are summed in registers before the sum moves to float64 memory.
  SEGMENT = 512,
  MOST_THREADS = 128,
};

// Why a call failed, or NULL.
typedef const char *Fault;
extern const char OUT_OF_MEMORY[];

// The memory of one typed array. It is valid during one call, and may change at any moment.
typedef struct {
  char *at;
  size_t bytes;
  enum { OTHER_ENTRIES, INT32_ENTRIES, FLOAT32_ENTRIES, FLOAT64_ENTRIES } entries;
} Array;

static inline size_t least(size_t a, size_t b) { return a < b ? a : b; }
static inline size_t most(size_t a, size_t b) { return a > b ? a : b; }
static inline size_t round_up(size_t n, size_t unit) { return (n + unit - 1) / unit * unit; }
