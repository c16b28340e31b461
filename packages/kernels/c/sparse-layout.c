#include "sparse-layout.h"

#include <string.h>

enum { MOST_DIAGONALS = 128, LONG_ROW = 128 };

const char BAD_INDPTR[] = "indptr must rise from 0 to the number of entries";
const char BAD_INDEX[] = "an entry of indices is not a column of the matrix";
static const char CHANGED[] = "the pattern is not the one that was planned";

// A segment's rows in the source. Those past the matrix's last are empty.
typedef struct {
  size_t top;
  int32_t starts[SEGMENT + 1];
} Rows;

// The entries that one lane of a group takes.
typedef struct {
  int32_t first, count;
  uint16_t row;
} Lane;

void put_values(const Sparse *A, void *target, const double *values, size_t count) {
  if (A->single)
    for (size_t k = 0; k < count; k++) ((float *)target)[k] = (float)values[k];
  else if (count > 0)
    memcpy(target, values, count * sizeof(double));
}

static inline void put_value(bool single, void *target, size_t k, double value) {
  if (single) ((float *)target)[k] = (float)value;
  else ((double *)target)[k] = value;
}

static inline void put_column(bool near, void *target, size_t k, uint32_t column) {
  if (near) ((uint16_t *)target)[k] = (uint16_t)column;
  else ((uint32_t *)target)[k] = column;
}

static bool read_rows(const Sparse *A, Csr source, size_t index, Rows *rows) {
  rows->top = index * SEGMENT;
  size_t height = least(SEGMENT, A->rows - rows->top);
  int32_t entry = 0;
  for (size_t i = 0; i <= SEGMENT; i++) {
    int32_t next = i <= height ? source.indptr[rows->top + i] : entry;
    if (next < entry) return false;
    rows->starts[i] = entry = next;
  }
  return (size_t)entry <= A->entries;
}

// An entry that repeats another goes on a second diagonal at the same distance.
static inline bool has_room(Diagonal diagonal, int32_t distance, size_t i) {
  return diagonal.distance == distance && !(diagonal.rows >> i & 1);
}

// Finds or adds the diagonal that each entry of a slice's row i has `taken`. It fails if there would be
// more than `limit`, or an index is bad.
static bool add_row(Csr source, size_t cols, size_t row, size_t i, const int32_t *starts, size_t limit,
                    Diagonal *diagonals, size_t *count, uint8_t *taken) {
  size_t d = 0;  // A row's entries mostly come in the order of the row before.
  for (int32_t k = starts[i], past = starts[i + 1]; k < past; k++, d++) {
    int32_t column = source.indices[k];
    if ((uint32_t)column >= cols) return false;
    int32_t distance = column - (int32_t)row;
    if (d >= *count || !has_room(diagonals[d], distance, i)) {
      for (d = 0; d < *count && !has_room(diagonals[d], distance, i);) d++;
      if (d == limit) return false;
      if (d == *count) diagonals[(*count)++] = (Diagonal){distance, 0};
    }
    diagonals[d].rows |= 1u << i;
    *taken++ = (uint8_t)d;
  }
  return true;
}

// How many rows from row i on repeat the row before them, one column further to the right.
static inline size_t count_repeats(Csr source, const int32_t *starts, size_t i) {
  int32_t length = starts[i] - starts[i - 1];
  size_t past = i;
  while (past < SLICE && starts[past + 1] - starts[past] == length) past++;
  const int32_t *indices = (const int32_t *)source.indices;  // Nothing is taken from them.
  uint32_t differs = 0;
  for (int32_t k = starts[i]; k < starts[past]; k++)
    differs |= (uint32_t)indices[k] - (uint32_t)indices[k - length] - 1;
  return differs ? 0 : past - i;
}

// Returns the number of a slice's diagonals, or 0 if there are more than `limit` or an index is bad.
// It also writes the `values` of that many, unless it is NULL.
static inline __attribute__((always_inline)) size_t find_diagonals(
    const Sparse *A, Csr source, const Rows *rows, size_t slice, size_t limit, Diagonal *diagonals,
    void *values) {
  const int32_t *starts = rows->starts + slice * SLICE;
  size_t count = 0, top = rows->top + slice * SLICE;
  bool single = A->single;
  size_t strand = single ? STRAND(4) : STRAND(8);
  for (size_t i = 0; i < SLICE; i++) {
    uint8_t taken[MOST_DIAGONALS];
    if (!add_row(source, A->cols, top + i, i, starts, limit, diagonals, &count, taken)) return 0;
    size_t length = (size_t)(starts[i + 1] - starts[i]), run = 1 + count_repeats(source, starts, i + 1);
    for (size_t e = 0; e < length; e++) {
      Diagonal *diagonal = &diagonals[taken[e]];
      if ((int64_t)(top + i + run) + diagonal->distance > (int64_t)A->cols) return 0;
      diagonal->rows |= UINT32_MAX >> (SLICE - run) << i;
      const double *entries = source.values + starts[i] + e;
      for (size_t r = 0; values && r < run; r++)
        put_value(single, values, place_in_slice(strand, limit, taken[e], i + r), entries[r * length]);
    }
    i += run - 1;
  }
  for (size_t d = 0; values && d < count; d++)
    for (uint32_t gaps = ~diagonals[d].rows; gaps; gaps &= gaps - 1)
      put_value(single, values, place_in_slice(strand, limit, d, (size_t)__builtin_ctz(gaps)), 0);
  return count;
}

// Deals the rows that are on no diagonals out to lanes, short ones first. Returns the groups.
static size_t deal_lanes(const Segment *segment, const Rows *rows, Lane lanes[GROUP * SEGMENT]) {
  uint16_t before[LONG_ROW + 1] = {0};
  const int32_t *starts = rows->starts;
  for (size_t i = 0; i < SEGMENT; i++) {
    int32_t count = starts[i + 1] - starts[i];
    if (!segment->diagonals[i / SLICE] && count > 0 && count < LONG_ROW) before[count + 1]++;
  }
  for (size_t count = 1; count <= LONG_ROW; count++) before[count] += before[count - 1];
  size_t short_rows = before[LONG_ROW], next = round_up(short_rows, GROUP);
  for (uint16_t i = 0; i < SEGMENT; i++) {
    int32_t count = starts[i + 1] - starts[i];
    if (segment->diagonals[i / SLICE] || count == 0) continue;
    if (count < LONG_ROW) lanes[before[count]++] = (Lane){starts[i], count, i};
    for (int32_t l = 0, first = starts[i]; count >= LONG_ROW && l < GROUP; l++) {
      lanes[next] = (Lane){first, (count + l) / GROUP, i};
      first += lanes[next++].count;
    }
  }
  for (size_t k = short_rows; k % GROUP != 0; k++)
    lanes[k] = (Lane){lanes[k - 1].first, 0, lanes[k - 1].row};
  return next / GROUP;
}

static size_t width_of(const Lane lanes[GROUP]) {
  size_t width = 0;
  for (size_t l = 0; l < GROUP; l++) width = most(width, (size_t)lanes[l].count);
  return width;
}

static bool is_inside(const Sparse *A, size_t top, const Diagonal *diagonals, size_t count) {
  bool inside = top + SLICE <= A->rows;
  for (size_t d = 0; d < count; d++) {
    int64_t first = (int64_t)top + diagonals[d].distance;
    inside &= first >= 0 && first + SLICE <= (int64_t)A->cols;
  }
  return inside;
}

static size_t distance_of(int32_t difference) {
  return (size_t)(difference < 0 ? -difference : difference);
}

// Four at a time, so that no comparison waits for the one before it.
static void widen_range(const uint32_t *columns, size_t count, uint32_t *lowest, uint32_t *highest) {
  uint32_t low[4] = {*lowest, *lowest, *lowest, *lowest}, high[4] = {*highest};
  for (size_t k = 0; k < count; k += 4) {
    _Pragma("GCC unroll 4") for (size_t l = 0; l < 4; l++) {
      uint32_t column = columns[least(k + l, count - 1)];
      low[l] = column < low[l] ? column : low[l], high[l] = column > high[l] ? column : high[l];
    }
  }
  *lowest = (uint32_t)least(least(low[0], low[1]), least(low[2], low[3]));
  *highest = (uint32_t)most(most(high[0], high[1]), most(high[2], high[3]));
}

Fault plan_segment(const Sparse *A, Csr source, size_t index, size_t *bandwidth) {
  Segment *segment = &A->segments[index];
  *segment = (Segment){0};
  Rows rows;
  if (!read_rows(A, source, index, &rows)) return BAD_INDPTR;
  size_t widest = *bandwidth;
  uint32_t lowest = UINT32_MAX, highest = 0;
  for (size_t slice = 0; slice < SLICES; slice++) {
    const int32_t *starts = rows.starts + slice * SLICE;
    // With less than two thirds of their places filled, diagonals are no smaller than rows.
    size_t entries = (size_t)(starts[SLICE] - starts[0]);
    size_t limit = A->planes == 1 ? least((entries + entries / 2) / SLICE, MOST_DIAGONALS) : 0;
    Diagonal diagonals[MOST_DIAGONALS];
    size_t count = find_diagonals(A, source, &rows, slice, limit, diagonals, NULL);
    segment->diagonals[slice] = (uint8_t)count;
    segment->all_diagonals += count;
    segment->inside |= (uint16_t)(is_inside(A, rows.top + slice * SLICE, diagonals, count) << slice);
    for (size_t d = 0; d < count; d++) widest = most(widest, distance_of(diagonals[d].distance));
    if (count == 0) widen_range((const uint32_t *)source.indices + starts[0], entries, &lowest, &highest);
  }
  if (lowest <= highest) {
    if (highest >= A->cols) return BAD_INDEX;
    // A bound, which saves a loop for each row. Passes count it in whole segments anyway.
    size_t bottom = least(rows.top + SEGMENT, A->rows) - 1;
    widest = most(widest, most(highest - least(highest, bottom), rows.top - least(rows.top, lowest)));
    widest = most(widest, 1);
    segment->first_column = lowest;
    segment->near = highest - lowest <= UINT16_MAX;
    Lane lanes[GROUP * SEGMENT];
    segment->groups = deal_lanes(segment, &rows, lanes);
    for (size_t g = 0; g < segment->groups; g++) segment->depth += width_of(lanes + g * GROUP);
  }
  *bandwidth = widest;
  return NULL;
}

size_t pattern_bytes_of(const Segment *segment) {
  size_t columns = size_times(segment->depth, GROUP * (segment->near ? 2 : 4));
  return size_plus(segment->all_diagonals * sizeof(Diagonal) + segment->groups * sizeof(Group),
                   columns);
}

size_t value_bytes_of(const Sparse *A, const Segment *segment) {
  size_t places = size_plus(segment->all_diagonals * SLICE, size_times(segment->depth, GROUP));
  return whole_lines(size_times(places, A->planes * entry_bytes_of(A)));
}

// Returns whether every column lies within the range that the segment can name.
static inline __attribute__((always_inline)) bool fill_lane(
    bool near, bool single, size_t planes, Csr source, Lane lane, size_t width, uint32_t lowest,
    uint32_t span, void *columns, void *values) {
  const volatile int32_t *indices = source.indices + lane.first;
  const double *entries = source.values + (size_t)lane.first * planes;
  uint32_t column = (uint32_t)indices[0] - lowest, highest = column;
  size_t k = 0;
  for (; k < (size_t)lane.count; k++) {
    column = (uint32_t)indices[k] - lowest;
    highest = column > highest ? column : highest;
    put_column(near, columns, k * GROUP, column);
    for (size_t p = 0; p < planes; p++)
      put_value(single, values, (k * planes + p) * GROUP, entries[k * planes + p]);
  }
  for (; k < width; k++) {
    put_column(near, columns, k * GROUP, column);
    for (size_t p = 0; p < planes; p++) put_value(single, values, (k * planes + p) * GROUP, 0);
  }
  return highest < span;
}

static Fault fill_groups(const Sparse *A, Csr source, const Segment *segment, const Rows *rows) {
  Lane lanes[GROUP * SEGMENT];
  if (deal_lanes(segment, rows, lanes) != segment->groups) return CHANGED;
  size_t size = entry_bytes_of(A), column_size = segment->near ? 2 : 4, depth = 0;
  uint32_t lowest = (uint32_t)segment->first_column;
  uint32_t span = (uint32_t)least(A->cols - lowest, segment->near ? UINT16_MAX + 1 : INT32_MAX);
  Group *groups = groups_of(segment);
  char *all_columns = (char *)(groups + segment->groups);
  char *all_values = segment->values + segment->all_diagonals * SLICE * size;
  for (size_t g = 0; g < segment->groups; g++) {
    size_t width = groups[g].width = (uint32_t)width_of(lanes + g * GROUP);
    if (width > segment->depth - depth) return CHANGED;
    for (size_t l = 0; l < GROUP; l++) {
      Lane lane = lanes[g * GROUP + l];
      groups[g].rows[l] = lane.row;
      char *columns = all_columns + (depth * GROUP + l) * column_size;
      char *values = all_values + (depth * A->planes * GROUP + l) * size;
#define FILL(near, single, planes) \
  fill_lane(near, single, planes, source, lane, width, lowest, span, columns, values)
      bool valid = A->planes == 2  ? FILL(segment->near, A->single, 2)
                   : segment->near ? (A->single ? FILL(true, true, 1) : FILL(true, false, 1))
                                   : (A->single ? FILL(false, true, 1) : FILL(false, false, 1));
      if (!valid) return CHANGED;
    }
    depth += width;
  }
  return NULL;
}

Fault fill_segment(const Sparse *A, Csr source, size_t index) {
  const Segment *segment = &A->segments[index];
  Rows rows;
  if (!read_rows(A, source, index, &rows)) return BAD_INDPTR;
  for (size_t slice = 0, done = 0; slice < SLICES; done += segment->diagonals[slice++]) {
    size_t count = segment->diagonals[slice];
    Diagonal *diagonals = (Diagonal *)segment->pattern + done;
    void *values = segment->values + done * SLICE * entry_bytes_of(A);
    if (count == 0) continue;
    if (find_diagonals(A, source, &rows, slice, count, diagonals, values) != count) return CHANGED;
    if (segment->inside >> slice & 1 && !is_inside(A, rows.top + slice * SLICE, diagonals, count))
      return CHANGED;
  }
  return segment->groups > 0 ? fill_groups(A, source, segment, &rows) : NULL;
}
