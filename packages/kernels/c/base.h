// What every file of the kernels shares. The same source is compiled natively and to WebAssembly,
// where a size_t has 32 bits and the C library is only what hosts/wasm/include declares.
#pragma once
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "generated/layout.h"

// Why a call failed, or NULL.
typedef const char *Fault;
extern const char OUT_OF_MEMORY[];

// The memory of one typed array. It is valid during one call, and may change at any moment.
typedef struct {
  char *at;
  size_t bytes;
  enum { OTHER_ENTRIES, INT32_ENTRIES, FLOAT32_ENTRIES, FLOAT64_ENTRIES } entries;
} Array;

typedef struct {
  int32_t *at;
  size_t count;
} Int32s;

typedef struct {
  double *at;
  size_t count;
} Float64s;

typedef struct {
  const Array *at;
  size_t count;
} Arrays;

static inline size_t least(size_t a, size_t b) { return a < b ? a : b; }
static inline size_t most(size_t a, size_t b) { return a > b ? a : b; }
static inline size_t round_up(size_t n, size_t unit) { return (n + unit - 1) / unit * unit; }

// Sizes that overflow become SIZE_MAX, which no allocation and no array has.
static inline size_t size_times(size_t a, size_t b) {
  size_t product;
  return __builtin_mul_overflow(a, b, &product) ? SIZE_MAX : product;
}

static inline size_t size_plus(size_t a, size_t b) { return a + b < a ? SIZE_MAX : a + b; }

static inline size_t whole_lines(size_t bytes) {
  return bytes > SIZE_MAX - CACHE_LINE ? SIZE_MAX : round_up(bytes, CACHE_LINE);
}

// WebAssembly has no prefetch, so its kernels keep to a few long streams, which the processor follows.
#ifdef __wasm__
enum { CAN_PREFETCH = false };
#else
enum { CAN_PREFETCH = true };
#endif

// WebAssembly's caller gets no event when a worker dies, so it watches for signs of life. A task
// that may take seconds gives one now and then.
#ifdef __wasm__
extern volatile uint32_t beats;
static inline void beat(void) { beats++; }
#else
static inline void beat(void) {}
#endif
