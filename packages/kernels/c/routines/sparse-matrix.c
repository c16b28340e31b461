// Loading a sparse matrix: a pass over its pattern finds its form and exact size, and one over its
// entries fills it. Threads share both.
#include "../generated/routines.h"
#include "../sparse-layout.h"

enum { MOST_BANDS = 64, LEAST_BAND_SEGMENTS = 8 };

// Each task takes a band of segments.
typedef struct {
  Sparse *A;
  Csr source;
  size_t segments, band_segments;
  size_t bandwidths[MOST_BANDS];
  Fault faults[MOST_BANDS];
} Loading;

static size_t segments_of(const Sparse *A) { return round_up(A->rows, SEGMENT) / SEGMENT; }

static Fault fill_triangle_rows(const Sparse *A, Csr source, size_t index) {
  size_t top = index * SEGMENT, bottom = least(top + SEGMENT, A->rows);
  size_t first = (size_t)A->triangle.starts[top], past = (size_t)A->triangle.starts[bottom];
  for (size_t k = first; k < past; k++)
    if ((uint32_t)(A->triangle.columns[k] = source.indices[k]) >= A->cols) return BAD_INDEX;
  char *values = (char *)A->triangle.values + first * A->planes * entry_bytes_of(A);
  put_values(A, values, source.values + first * A->planes, (past - first) * A->planes);
  return NULL;
}

static void load_band(void *context, size_t band, size_t thread) {
  (void)thread;
  Loading *loading = context;
  const Sparse *A = loading->A;
  size_t first = band * loading->band_segments, bandwidth = 0;
  Fault fault = NULL;
  for (size_t k = first; k < least(first + loading->band_segments, loading->segments) && !fault; k++)
    fault = !A->memory            ? plan_segment(A, loading->source, k, &bandwidth)
            : A->shape == GENERAL ? fill_segment(A, loading->source, k)
                                  : fill_triangle_rows(A, loading->source, k);
  loading->bandwidths[band] = bandwidth;
  loading->faults[band] = fault;
}

// Plans a matrix that has no memory yet, and fills one that has.
static Fault load_bands(const Context *context, Sparse *A, Csr source, size_t *bandwidth) {
  Loading loading = {.A = A, .source = source, .segments = segments_of(A)};
  loading.band_segments = most(loading.segments / MOST_BANDS + 1, LEAST_BAND_SEGMENTS);
  size_t bands = round_up(loading.segments, loading.band_segments) / loading.band_segments;
  share(context->runtime->pool, context->threads, (uint32_t)bands, load_band, &loading);
  for (size_t band = 0; band < bands; band++) {
    if (loading.faults[band]) return loading.faults[band];
    *bandwidth = most(*bandwidth, loading.bandwidths[band]);
  }
  return NULL;
}

static Fault plan_segments(const Context *context, Sparse *A, Csr source, size_t *bandwidth) {
  size_t count = segments_of(A), pattern_bytes = 0, value_bytes = 0;
  if (!(A->segments = allocate(count, sizeof(Segment)))) return OUT_OF_MEMORY;
  Fault fault = load_bands(context, A, source, bandwidth);
  if (fault) return fault;
  for (size_t k = 0; k < count; k++) {
    pattern_bytes = size_plus(pattern_bytes, pattern_bytes_of(&A->segments[k]));
    value_bytes = size_plus(value_bytes, value_bytes_of(A, &A->segments[k]));
  }
  pattern_bytes = whole_lines(pattern_bytes);
  if (!(A->memory = allocate(size_plus(pattern_bytes, value_bytes), 1))) return OUT_OF_MEMORY;
  char *pattern = A->memory, *values = pattern + pattern_bytes;
  for (Segment *segment = A->segments; segment < A->segments + count; segment++) {
    segment->pattern = pattern, pattern += pattern_bytes_of(segment);
    segment->values = values, values += value_bytes_of(A, segment);
  }
  return NULL;
}

static Fault plan_triangle(Sparse *A, Csr source) {
  if (A->rows != A->cols) return "a triangle must be square";
  size_t size = A->planes * entry_bytes_of(A);
  size_t words = whole_lines(size_times(A->rows + 1 + A->entries, sizeof(int32_t)));
  A->memory = allocate(size_plus(words, size_times(A->entries + A->rows, size)), 1);
  if (!A->memory) return OUT_OF_MEMORY;
  int32_t *starts = A->triangle.starts = (int32_t *)A->memory;
  A->triangle.columns = starts + A->rows + 1;
  A->triangle.values = A->memory + words;
  starts[0] = 0;
  for (size_t i = 1; i <= A->rows; i++)
    if ((starts[i] = source.indptr[i]) < starts[i - 1]) return BAD_INDPTR;
  return (size_t)starts[A->rows] == A->entries ? NULL : BAD_INDPTR;
}

static const char TOO_SHORT[] = "indices or data is shorter than indptr says";

Fault plan_sparse(const Context *context, PlanSparseCall *call) {
  if (call->planes < 1 || call->planes > 2 || call->shape > UPPER) return "the form is unknown";
  if (call->indptr.count == 0 || call->indptr.count > INT32_MAX) return BAD_INDPTR;
  Csr source = {call->indptr.at, call->indices.at, NULL};
  size_t rows = call->indptr.count - 1, id, bandwidth = 0;
  int32_t entries = source.indptr[rows];
  if (source.indptr[0] != 0 || entries < 0) return BAD_INDPTR;
  if (call->indices.count < (size_t)entries) return TOO_SHORT;

  Shelf *shelf = &context->runtime->matrices;
  Sparse *A = shelve(shelf, &id);
  if (!A) return OUT_OF_MEMORY;
  *A = (Sparse){.rows = rows, .cols = call->cols, .entries = (size_t)entries,
                .planes = call->planes, .shape = call->shape, .single = call->single};
  Fault fault = A->shape == GENERAL ? plan_segments(context, A, source, &bandwidth)
                                    : plan_triangle(A, source);
  if (fault) unshelve(shelf, A);
  call->matrix = id;
  call->bandwidth = bandwidth;
  return fault;
}

Fault fill_sparse(const Context *context, FillSparseCall *call) {
  Sparse *A = find_matrix(&context->runtime->matrices, call->matrix);
  if (!A) return NO_SUCH_MATRIX;
  if (call->indptr.count != A->rows + 1) return BAD_INDPTR;
  if (call->indices.count < A->entries || call->values.count / A->planes < A->entries)
    return TOO_SHORT;
  Float64s diagonal = call->inverse_diagonal;
  if (diagonal.count > 0 && (A->shape == GENERAL || diagonal.count / A->planes < A->rows))
    return "the diagonal does not suit the matrix";

  A->triangle.inverse_diagonal = NULL;
  if (diagonal.count > 0) {
    size_t value_bytes = A->entries * A->planes * entry_bytes_of(A);
    A->triangle.inverse_diagonal = (char *)A->triangle.values + value_bytes;
    put_values(A, A->triangle.inverse_diagonal, diagonal.at, A->rows * A->planes);
  }
  size_t bandwidth = 0;
  Csr source = {call->indptr.at, call->indices.at, call->values.at};
  Fault fault = load_bands(context, A, source, &bandwidth);
  A->filled = !fault;
  return fault;
}

Fault free_sparse(const Context *context, FreeSparseCall *call) {
  Sparse *A = find_matrix(&context->runtime->matrices, call->matrix);
  if (A) unshelve(&context->runtime->matrices, A);
  return A ? NULL : NO_SUCH_MATRIX;
}
