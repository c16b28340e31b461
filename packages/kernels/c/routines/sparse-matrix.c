// Lays CSR arrays out as slices, in one pass that threads share. Another thread may be writing to
// the arrays, so every index is checked each time that it is read.
#include "../sparse-matrix.h"

#include <stdlib.h>
#include <string.h>

#include "../memory.h"

enum { MOST_BANDS = 16, LEAST_BAND_ROWS = 128 * SLICE, MOST_DIAGONALS = 128 };
// With less than two thirds of their places filled, diagonals are no smaller than rows.
static size_t most_places(size_t entries) { return entries + entries / 2; }

static const char BAD_INDPTR[] = "indptr must rise from 0 to the number of entries";
static const char BAD_INDEX[] = "an entry of indices is not a column of the matrix";

// The rows that one task lays out, in a range of the matrix's memory that is its own.
typedef struct {
  size_t from, to;
  int32_t first_entry, past_entries;
  int32_t *words;
  char *values;
  size_t bandwidth;
  Fault fault;
} Band;

typedef struct {
  Sparse *A;
  const volatile int32_t *indptr, *indices;
  const double *values;
  Band bands[MOST_BANDS];
} Loading;

// A slice's rows in the source.
typedef struct {
  size_t top, height;
  int32_t starts[SLICE + 1];
} Source;

static size_t entry_bytes(const Sparse *A) { return A->single ? sizeof(float) : sizeof(double); }

static void put_values(const Sparse *A, void *target, const double *values, size_t count) {
  if (A->single)
    for (size_t k = 0; k < count; k++) ((float *)target)[k] = (float)values[k];
  else if (count > 0)
    memcpy(target, values, count * sizeof(double));
}

// An entry that repeats another goes on a second diagonal at the same distance.
static bool has_room(Diagonal diagonal, int32_t distance, size_t i) {
  return diagonal.distance == distance && !(diagonal.rows >> i & 1);
}

// Returns the number of diagonals, or 0 if there are more than `limit` or an index is bad.
static size_t find_diagonals(const Loading *loading, const Source *source, size_t limit,
                             Diagonal diagonals[], double values[][SLICE]) {
  size_t count = 0, rows = loading->A->rows;
  for (size_t i = 0; i < source->height; i++) {
    size_t d = 0;  // A row's entries mostly come in the order of the row before.
    for (int32_t k = source->starts[i]; k < source->starts[i + 1]; k++, d++) {
      int32_t column = loading->indices[k];
      if ((uint32_t)column >= rows) return 0;
      int32_t distance = column - (int32_t)(source->top + i);
      if (d >= count || !has_room(diagonals[d], distance, i)) {
        for (d = 0; d < count && !has_room(diagonals[d], distance, i);) d++;
        if (d == limit) return 0;
        if (d == count) {
          diagonals[count++] = (Diagonal){distance, 0};
          memset(values[d], 0, sizeof values[d]);
        }
      }
      diagonals[d].rows |= 1u << i;
      values[d][i] = loading->values[k];
    }
  }
  return count;
}

static bool lay_out_diagonals(const Loading *loading, const Source *source, Band *band,
                              Slice *slice) {
  const Sparse *A = loading->A;
  if (A->shape != SQUARE || A->planes != 1) return false;
  size_t entries = (size_t)(source->starts[SLICE] - source->starts[0]);
  size_t limit = least(most_places(entries) / SLICE, MOST_DIAGONALS);
  double values[MOST_DIAGONALS][SLICE];
  Diagonal *diagonals = (Diagonal *)band->words;
  size_t count = find_diagonals(loading, source, limit, diagonals, values);
  if (count == 0) return false;

  *slice = (Slice){diagonals, band->values, count};
  for (size_t d = 0; d < count; d++) {
    put_values(A, band->values, values[d], SLICE);
    band->values += SLICE * entry_bytes(A);
    band->bandwidth = most(band->bandwidth, (size_t)abs(diagonals[d].distance));
  }
  band->words = (int32_t *)(diagonals + count);
  return true;
}

static Fault lay_out_rows(const Loading *loading, const Source *source, Band *band, Slice *slice) {
  const Sparse *A = loading->A;
  Rows *rows = (Rows *)band->words;
  int32_t first = source->starts[0];
  for (size_t i = 0; i <= SLICE; i++) rows->starts[i] = source->starts[i] - first;
  for (size_t i = 0; i < source->height; i++) {
    for (int32_t k = source->starts[i]; k < source->starts[i + 1]; k++) {
      int32_t column = rows->columns[k - first] = loading->indices[k];
      if ((uint32_t)column >= A->rows) return BAD_INDEX;
      band->bandwidth = most(band->bandwidth, (size_t)abs(column - (int32_t)(source->top + i)));
    }
  }
  size_t entries = (size_t)rows->starts[SLICE];
  *slice = (Slice){rows, band->values, 0};
  put_values(A, band->values, loading->values + A->planes * (size_t)first, A->planes * entries);
  band->values += round_up(A->planes * entries * entry_bytes(A), CACHE_LINE);
  band->words = rows->columns + entries;
  return NULL;
}

static Fault lay_out_slices(const Loading *loading, Band *band) {
  int32_t entry = band->first_entry;
  for (size_t top = band->from; top < band->to; top += SLICE) {
    Source source = {top, least(SLICE, band->to - top), {entry}};
    for (size_t i = 1; i <= SLICE; i++) {
      entry = source.starts[i] = i <= source.height ? loading->indptr[top + i] : entry;
      if (entry < source.starts[i - 1] || entry > band->past_entries) return BAD_INDPTR;
    }
    Slice *slice = &loading->A->slices[top / SLICE];
    if (lay_out_diagonals(loading, &source, band, slice)) continue;
    Fault fault = lay_out_rows(loading, &source, band, slice);
    if (fault) return fault;
  }
  return NULL;
}

static void lay_out_band(void *context, size_t index, size_t thread) {
  (void)thread;
  Loading *loading = context;
  Band band = loading->bands[index];  // A copy, because neighbours share cache lines.
  band.fault = lay_out_slices(loading, &band);
  loading->bands[index] = band;
}

// Bounds on what any slices before this row and this entry take. Unused pages cost nothing.
static size_t words_before(size_t row, size_t entry) {
  return round_up(row, SLICE) / SLICE * (SLICE + 1) + entry;
}

static size_t bytes_before(const Sparse *A, size_t row, size_t entry) {
  size_t values = A->planes == 1 ? most_places(entry) : 2 * entry;
  return round_up(row, SLICE) / SLICE * CACHE_LINE + round_up(values * entry_bytes(A), CACHE_LINE);
}

static Fault lay_out(Sparse *A, Csr source, Pool *pool, size_t threads) {
  Loading loading = {.A = A, .indptr = (const int32_t *)source.indptr.at,
                     .indices = (const int32_t *)source.indices.at,
                     .values = (const double *)source.values.at};
  int32_t entries = loading.indptr[A->rows];
  if (loading.indptr[0] != 0 || entries < 0) return BAD_INDPTR;
  if (source.indices.bytes < (size_t)entries * sizeof(int32_t) ||
      source.values.bytes < (size_t)entries * A->planes * sizeof(double))
    return "indices or data is shorter than indptr says";

  // A band's bytes are rounded on their own, so each has a spare line.
  A->values = allocate(bytes_before(A, A->rows, (size_t)entries) + MOST_BANDS * CACHE_LINE, 1);
  A->words = allocate(words_before(A->rows, (size_t)entries), sizeof(int32_t));
  A->slices = allocate(round_up(A->rows, SLICE) / SLICE, sizeof(Slice));
  if (!A->values || !A->words || !A->slices) return OUT_OF_MEMORY;

  size_t band_rows = round_up(A->rows / MOST_BANDS + 1, LEAST_BAND_ROWS);
  uint32_t count = 0;
  int32_t first = 0;
  for (size_t from = 0; from < A->rows; from += band_rows, count++) {
    size_t to = least(from + band_rows, A->rows);
    int32_t past = loading.indptr[to];
    if (past < first || past > entries) return BAD_INDPTR;
    char *values = A->values + bytes_before(A, from, (size_t)first) + count * CACHE_LINE;
    int32_t *words = A->words + words_before(from, (size_t)first);
    loading.bands[count] = (Band){from, to, first, past, words, values, 0, NULL};
    first = past;
  }
  share(pool, threads, count, lay_out_band, &loading);
  for (const Band *band = loading.bands; band < loading.bands + count; band++) {
    if (band->fault) return band->fault;
    A->bandwidth = most(A->bandwidth, band->bandwidth);
  }
  return NULL;
}

static Fault load_diagonal(Sparse *A, Array diagonal) {
  size_t count = A->rows * A->planes;
  if (diagonal.bytes == 0) return NULL;
  if (diagonal.bytes < count * sizeof(double)) return "the diagonal is shorter than the matrix";
  if (!(A->inverse_diagonal = allocate(count, entry_bytes(A)))) return OUT_OF_MEMORY;
  put_values(A, A->inverse_diagonal, (const double *)diagonal.at, count);
  return NULL;
}

Fault load_sparse(Sparse *A, Csr source, bool single, Pool *pool, size_t threads) {
  if (source.indptr.entries != INT32_ENTRIES || source.indices.entries != INT32_ENTRIES ||
      source.values.entries != FLOAT64_ENTRIES ||
      source.inverse_diagonal.entries != FLOAT64_ENTRIES)
    return "indices must be in Int32Arrays, and values in Float64Arrays";
  if (source.indptr.bytes != (source.rows + 1) * sizeof(int32_t))
    return "indptr must have one entry more than there are rows";
  *A = (Sparse){.rows = source.rows, .planes = source.planes, .shape = source.shape,
                .single = single};
  Fault fault = lay_out(A, source, pool, threads);
  if (!fault) fault = load_diagonal(A, source.inverse_diagonal);
  if (fault) free_sparse(A);
  return fault;
}

void free_sparse(Sparse *A) {
  free(A->slices);
  free(A->words);
  free(A->values);
  free(A->inverse_diagonal);
  *A = (Sparse){0};
}
