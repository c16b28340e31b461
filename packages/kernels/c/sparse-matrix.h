// Sparse matrices lie in the kernels' own memory, so their indices cannot change after the check.
//
// A matrix is cut into segments of rows, and these into slices. Where the entries of a slice lie on
// few diagonals, as on a grid, it stores those: a product then loads whole vectors of x, and reads
// almost no indices. A segment's other rows are sorted by length and worked on in groups, so that
// their sums overlap and the processor foresees where they end. A triangle keeps its compressed rows.
#pragma once
#include "reader.h"

enum { SLICE = 32, SLICES = SEGMENT / SLICE, GROUP = 4 };

// The diagonals of a slice take turns by this many rows. Without prefetch, that is what the registers
// hold at once, so that the values are read in order.
#define STRAND(entry_bytes) (CAN_PREFETCH ? SLICE : CACHE_LINE / (entry_bytes))

// Where a slice with `count` diagonals has the value of diagonal d in row i.
static inline size_t place_in_slice(size_t strand, size_t count, size_t d, size_t i) {
  return (i & -strand) * count + d * strand + (i & (strand - 1));
}

// It has a value for every row of the slice, which is 0 where the row has no entry.
typedef struct {
  int32_t distance;
  // A bit for each row that has an entry.
  uint32_t rows;
} Diagonal;

// Each lane adds `width` entries to its row of the segment, and a long row has all the lanes. A
// shorter lane repeats its last column, with zeros. Columns and values take turns by lane, and a
// complex value is GROUP real parts and then GROUP imaginary ones.
typedef struct {
  uint16_t rows[GROUP];
  uint32_t width;
} Group;

typedef struct {
  // Of each slice; 0 if its rows are in the groups.
  uint8_t diagonals[SLICES];
  // A bit for each slice that has all its rows, and whose diagonals lie within the matrix, gaps and all.
  uint16_t inside;
  // The sum of the groups' widths is `depth`.
  size_t all_diagonals, groups, depth;
  // The groups' columns count from `first_column`, and have 16 bits if they are `near`.
  size_t first_column;
  bool near;
  // The diagonals, the groups and the groups' columns; and the values in that order.
  char *pattern, *values;
} Segment;

typedef struct {
  size_t rows, cols, entries, planes;
  Shape shape;
  bool single, filled;
  // One allocation, which starts with the pattern. It is NULL once the matrix is freed.
  char *memory;
  Segment *segments;
  struct {
    int32_t *starts, *columns;
    // The latter is NULL if the diagonal is all ones.
    void *values, *inverse_diagonal;
  } triangle;
} Sparse;

static inline Group *groups_of(const Segment *segment) {
  return (Group *)((Diagonal *)segment->pattern + segment->all_diagonals);
}

// The loaded matrices, by number. It starts as zeros.
typedef struct {
  Sparse *matrices;
  size_t count;
} Shelf;

extern const char NO_SUCH_MATRIX[];

// A free place and its number, or NULL.
Sparse *shelve(Shelf *, size_t *id);
Sparse *find_matrix(const Shelf *, size_t id);
// Frees a matrix, and the shelf with its last.
void unshelve(Shelf *, Sparse *);
void empty_shelf(Shelf *);
