// A view of a dense matrix in any layout. Views are values: making one copies no entry.
#pragma once
#include "base.h"

// Steps are in bytes, and may be negative.
typedef struct {
  char *at;
  size_t rows, cols;
  // To the next row, and to the next column.
  ptrdiff_t down, across;
  // From a real part to its imaginary part, be they interleaved or in planes; 0 in a real matrix.
  ptrdiff_t imaginary;
  // Set if the view's entries are the conjugates of the stored ones.
  bool conjugate;
} Matrix;

// A triangle includes the diagonal.
typedef enum { ALL_ENTRIES, LOWER_TRIANGLE, UPPER_TRIANGLE } Entries;

// Column-major, with `stride` entries from column to column. Complex entries are interleaved.
static inline Matrix by_columns(void *at, size_t rows, size_t cols, size_t stride,
                                size_t real_bytes, bool complex) {
  ptrdiff_t down = (ptrdiff_t)(complex ? 2 * real_bytes : real_bytes);
  return (Matrix){at, rows, cols, down, down * (ptrdiff_t)stride, complex ? down / 2 : 0, false};
}

static inline char *entry_of(const Matrix *A, size_t i, size_t j) {
  return A->at + (ptrdiff_t)i * A->down + (ptrdiff_t)j * A->across;
}

// The rows×cols part whose corner is (i, j).
static inline Matrix part_of(Matrix A, size_t i, size_t j, size_t rows, size_t cols) {
  return (Matrix){entry_of(&A, i, j), rows, cols, A.down, A.across, A.imaginary, A.conjugate};
}

static inline Matrix rows_of(Matrix A, size_t from, size_t to) {
  return part_of(A, from, 0, to - from, A.cols);
}

static inline Matrix columns_of(Matrix A, size_t from, size_t to) {
  return part_of(A, 0, from, A.rows, to - from);
}

static inline Matrix transposed(Matrix A) {
  return (Matrix){A.at, A.cols, A.rows, A.across, A.down, A.imaginary, A.conjugate};
}

static inline Matrix conjugated(Matrix A) {
  A.conjugate = !A.conjugate;
  return A;
}

static inline Matrix adjoint(Matrix A) { return conjugated(transposed(A)); }

// The last column first. There must be one.
static inline Matrix mirrored(Matrix A) {
  A.at = entry_of(&A, 0, A.cols - 1);
  A.across = -A.across;
  return A;
}

static inline Entries transposed_entries(Entries entries) {
  if (entries == ALL_ENTRIES) return entries;
  return entries == LOWER_TRIANGLE ? UPPER_TRIANGLE : LOWER_TRIANGLE;
}

static inline size_t parts_of(const Matrix *A) { return A->imaginary ? 2 : 1; }
