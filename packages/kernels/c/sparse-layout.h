// From CSR arrays to the segments of sparse-matrix.h. Another thread may be writing to the arrays, so
// every index is checked each time that it is read.
#pragma once
#include "sparse-matrix.h"

extern const char BAD_INDPTR[], BAD_INDEX[];

// A complex value is two float64.
typedef struct {
  const volatile int32_t *indptr, *indices;
  const double *values;
} Csr;

static inline size_t entry_bytes_of(const Sparse *A) { return A->single ? 4 : 8; }

// Rounds values to the matrix's precision.
void put_values(const Sparse *, void *target, const double *values, size_t count);

// Chooses the form of segment `index`, and widens `bandwidth` to its entries.
Fault plan_segment(const Sparse *, Csr, size_t index, size_t *bandwidth);
size_t pattern_bytes_of(const Segment *);
size_t value_bytes_of(const Sparse *, const Segment *);
// Writes the pattern and the values, once the segment has its memory.
Fault fill_segment(const Sparse *, Csr, size_t index);
