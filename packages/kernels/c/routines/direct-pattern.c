// Copies and checks the pattern of a matrix, and makes it symmetric and sorted if it is not.
#include <string.h>

#include "../direct-plan.h"
#include "../sparse-layout.h"

static Fault copy_rows(Graph *rows, Int32s indptr, Int32s indices, Loans *loans) {
  if (indptr.count == 0 || indptr.count > INT32_MAX / 2) return BAD_INDPTR;
  size_t n = indptr.count - 1;
  *rows = (Graph){.count = (int32_t)n, .starts = lend_indices(loans, n + 1)};
  if (loans->failed) return OUT_OF_MEMORY;
  memcpy(rows->starts, indptr.at, indptr.count * sizeof(int32_t));
  for (size_t i = 0; i < n; i++)
    if (rows->starts[i + 1] < rows->starts[i]) return BAD_INDPTR;
  size_t entries = (size_t)rows->starts[n];
  if (rows->starts[0] != 0 || entries > indices.count) return BAD_INDPTR;
  if (entries > INT32_MAX / 2 || !(rows->neighbours = lend_indices(loans, entries))) return OUT_OF_MEMORY;
  bool outside = false;
  for (size_t k = 0; k < entries; k++) outside |= (uint32_t)(rows->neighbours[k] = indices.at[k]) >= n;
  return outside ? BAD_INDEX : NULL;
}

// Each entry right of the diagonal must be the next one left of it in the mirrored row. The cursors
// end on the diagonals.
static bool is_symmetric_and_sorted(const Graph *rows, int32_t *cursors) {
  memcpy(cursors, rows->starts, (size_t)rows->count * sizeof(int32_t));
  for (int32_t i = 0; i < rows->count; i++)
    for (int32_t k = cursors[i], previous = i - 1; k < rows->starts[i + 1]; k++) {
      int32_t j = rows->neighbours[k];
      if (j <= previous) return false;
      previous = j;
      if (j > i && (cursors[j] == rows->starts[j + 1] || rows->neighbours[cursors[j]++] != i))
        return false;
    }
  return true;
}

// Lists each entry in its row and in its column, once. The lists are not sorted.
static void unite(Graph *both, const Graph *rows, int32_t *marks) {
  int32_t n = rows->count, *starts = both->starts, kept = 0;
  for (int32_t i = 0; i < n; i++) marks[i] = rows->starts[i + 1] - rows->starts[i];
  for (int32_t k = 0; k < rows->starts[n]; k++) marks[rows->neighbours[k]]++;
  starts[0] = 0;
  for (int32_t i = 0; i < n; i++) starts[i + 1] = starts[i] + marks[i], marks[i] = starts[i];
  for (int32_t i = 0; i < n; i++)
    FOR_EDGES(k, rows, i) {
      int32_t j = rows->neighbours[k];
      both->neighbours[marks[i]++] = j, both->neighbours[marks[j]++] = i;
    }
  fill_indices(marks, (size_t)n, NONE);
  for (int32_t i = 0; i < n; i++) {
    int32_t first = kept;
    FOR_EDGES(k, both, i) {
      int32_t j = both->neighbours[kept] = both->neighbours[k];
      kept += marks[j] != i, marks[j] = i;
    }
    starts[i] = first;
  }
  starts[n] = kept;
}

// The given columns turn into the slots.
static Fault close_pattern(Pattern *pattern, Loans *loans) {
  Graph given = pattern->rows, *rows = &pattern->rows;
  size_t n = (size_t)given.count;
  Loans passing = {0};
  Graph both = {given.count, lend_indices(loans, n + 1), lend_indices(&passing, 2 * pattern->given),
                NULL};
  int32_t *marks = lend_indices(&passing, n);
  if (!(loans->failed |= passing.failed)) {
    unite(&both, &given, marks);
    *rows = (Graph){given.count, both.starts, lend_indices(loans, (size_t)both.starts[n]), NULL};
  }
  if (!loans->failed) {
    memcpy(marks, rows->starts, n * sizeof(int32_t));
    for (int32_t i = 0; i < given.count; i++) {  // Transposing sorts.
      pattern->diagonals[i] = marks[i];
      FOR_EDGES(k, &both, i) rows->neighbours[marks[both.neighbours[k]]++] = i;
    }
    pattern->slots = given.neighbours;
    for (int32_t i = 0; i < given.count; i++) {
      FOR_EDGES(k, rows, i) marks[rows->neighbours[k]] = k;
      FOR_EDGES(k, &given, i) pattern->slots[k] = marks[given.neighbours[k]];
    }
  }
  repay(&passing);
  return loans->failed ? OUT_OF_MEMORY : NULL;
}

static Fault match_columns(Pattern *pattern, Int32s matching, Loans *loans) {
  size_t n = (size_t)pattern->rows.count;
  int32_t *places = pattern->diagonals, *columns = pattern->rows.neighbours;
  if (matching.count != n) return "the matching has the wrong length";
  if (!(pattern->matching = lend_indices(loans, n))) return OUT_OF_MEMORY;
  memcpy(pattern->matching, matching.at, n * sizeof(int32_t));
  fill_indices(places, n, NONE);
  for (size_t j = 0; j < n; j++) {
    int32_t column = pattern->matching[j];
    if ((uint32_t)column >= n || places[column] != NONE) return "the matching is no permutation";
    places[column] = (int32_t)j;
  }
  for (size_t k = 0; k < pattern->given; k++) columns[k] = places[columns[k]];
  return NULL;
}

Fault read_pattern(Pattern *pattern, Int32s indptr, Int32s indices, Int32s matching, Loans *loans) {
  Fault fault = copy_rows(&pattern->rows, indptr, indices, loans);
  if (fault) return fault;
  pattern->given = (size_t)pattern->rows.starts[pattern->rows.count];
  if (!(pattern->diagonals = lend_indices(loans, (size_t)pattern->rows.count))) return OUT_OF_MEMORY;
  if (matching.count > 0 && (fault = match_columns(pattern, matching, loans))) return fault;
  if (!pattern->matching && is_symmetric_and_sorted(&pattern->rows, pattern->diagonals)) return NULL;
  return close_pattern(pattern, loans);
}

bool has_pattern(const Pattern *pattern, Int32s indptr, Int32s indices) {
  const Graph *rows = &pattern->rows;
  if (indptr.count != (size_t)rows->count + 1 || indices.count < pattern->given) return false;
  int32_t differences = indptr.at[0];
  for (int32_t i = 0, k = 0; i < rows->count; i++) {
    int32_t past = indptr.at[i + 1];
    if (past < k || (size_t)past > pattern->given) return false;
    if (!pattern->slots) differences |= past ^ rows->starts[i + 1];
    for (; !pattern->slots && k < past; k++) differences |= indices.at[k] ^ rows->neighbours[k];
    for (; k < past; k++) {
      int32_t slot = pattern->slots[k], j = rows->neighbours[slot];
      differences |= slot < rows->starts[i] || slot >= rows->starts[i + 1];
      differences |= indices.at[k] ^ (pattern->matching ? pattern->matching[j] : j);
    }
  }
  return differences == 0 && (size_t)indptr.at[rows->count] == pattern->given;
}
