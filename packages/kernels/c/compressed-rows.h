// CSR arrays as the set-up of multigrid reads them. Whatever they hold, no access leaves them.
#pragma once
#include "generated/routines.h"

typedef struct {
  const volatile int32_t *indptr, *indices;
  const double *values;
  size_t rows, cols, entries, planes;
} Compressed;

typedef struct {
  size_t first, past;
} Range;

static const char MISFIT[] = "the lengths of the arrays do not agree";

// A matrix without columns has no entries.
static inline Compressed compressed(Int32s indptr, Int32s indices, Float64s values, size_t cols,
                                    size_t planes) {
  planes = planes == 2 ? 2 : 1;
  size_t entries = cols == 0 ? 0 : least(indices.count, values.count / planes);
  return (Compressed){indptr.at, indices.at, values.at, most(indptr.count, 1) - 1, cols, entries, planes};
}

static inline Compressed square(Int32s indptr, Int32s indices, Float64s values, size_t planes) {
  return compressed(indptr, indices, values, most(indptr.count, 1) - 1, planes);
}

static inline Range row_of(const Compressed *A, size_t i) {
  size_t past = least((uint32_t)A->indptr[i + 1], A->entries);
  return (Range){least((uint32_t)A->indptr[i], past), past};
}

static inline size_t column_of(const Compressed *A, size_t k) {
  return least((uint32_t)A->indices[k], A->cols - 1);
}

#define FOR_EACH_ENTRY(k, A, i)                                            \
  for (size_t k##_row = (i), k = (uint32_t)(A)->indptr[k##_row],           \
              k##_past = least((uint32_t)(A)->indptr[k##_row + 1], (A)->entries); \
       k < k##_past; k++)

// Tasks take bands of rows. Their number is fixed, so that sums do not depend on the threads.
enum { BANDS = 32 };

static inline Range band_of(size_t rows, size_t bands, size_t band) {
  return (Range){(size_t)((uint64_t)rows * band / bands), (size_t)((uint64_t)rows * (band + 1) / bands)};
}
