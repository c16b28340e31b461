// Sparse matrices lie in the addon's own memory, so their indices cannot change after the check.
//
// The rows are cut into slices. Where the entries of a slice lie on few diagonals, as on a grid, it
// stores those: a product then loads whole vectors of x, and reads almost no indices.
#pragma once
#include "pool.h"
#include "reader.h"

enum { SLICE = 32 };

typedef enum { SQUARE, LOWER, UPPER } Shape;

// It has a value for every row of the slice, which is 0 where the row has no entry.
typedef struct {
  int32_t distance;
  // A bit for each row that has an entry.
  uint32_t rows;
} Diagonal;

// A slice in compressed rows. Row i has entries `starts[i]` to `starts[i + 1] − 1`.
typedef struct {
  int32_t starts[SLICE + 1];
  int32_t columns[];
} Rows;

typedef struct {
  // An array of `diagonals` times `Diagonal`; or `Rows` if that number is 0.
  const void *pattern;
  const void *values;
  size_t diagonals;
} Slice;

typedef struct {
  size_t rows, planes;
  Shape shape;
  bool single;
  // The largest distance of an entry from the diagonal.
  size_t bandwidth;
  // NULL once the matrix is freed.
  Slice *slices;
  int32_t *words;
  char *values;
  // Of a triangle whose diagonal is not all ones.
  void *inverse_diagonal;
} Sparse;

// What JavaScript gives. A complex value is two float64, and a missing diagonal is empty.
typedef struct {
  size_t rows, planes;
  Shape shape;
  Array indptr, indices, values, inverse_diagonal;
} Csr;

// Checks and copies. After a fault nothing is left to free.
Fault load_sparse(Sparse *, Csr, bool single, Pool *, size_t threads);
void free_sparse(Sparse *);

// The loaded matrices, by number. It starts as zeros.
typedef struct {
  Sparse *matrices;
  size_t count;
} Shelf;

// A free place and its number, or NULL.
Sparse *shelve(Shelf *, size_t *id);
// The matrix whose number comes next, or NULL after a fault.
Sparse *read_matrix(Reader *, const Shelf *);
void empty_shelf(Shelf *);
