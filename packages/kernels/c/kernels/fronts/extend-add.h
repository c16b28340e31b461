// Adds a child's update to its parent.
#pragma once
#include "columns.h"

INLINE size_t mapped(Map map, size_t i) {
  return (size_t)((map.places ? map.places[i] : (ptrdiff_t)i) + map.shift);
}

INLINE void add_column(const size_t parts, real *to, const real *from, Map rows, size_t i, size_t count) {
  const size_t run = LANES / parts;
  for (; rows.places && i + run <= count; i += run) {
    const int32_t *places = rows.places + i;
    real *first = to + (places[0] + rows.shift) * (ptrdiff_t)parts;
    if ((size_t)(places[run - 1] - places[0]) == run - 1)
      store(first, load(first) + load(from + i * parts));
    else UNROLLED for (size_t l = 0; l < LANES; l++)
        to[(size_t)(places[l / parts] + rows.shift) * parts + l % parts] += from[i * parts + l];
  }
  for (; i < count; i++)
    for (size_t part = 0; part < parts; part++)
      to[mapped(rows, i) * parts + part] += from[i * parts + part];
}

static void extend_add(const Matrix *to, const Matrix *from, Map rows, Map cols, bool lower, Turn turn) {
  for (size_t j = 0; j < from->cols; j++) {
    size_t column = mapped(cols, j);
    if (!owns_column(turn, column)) continue;
    if (to->imaginary)
      add_column(2, real_at(to, 0, column), real_at(from, 0, j), rows, lower ? j : 0, from->rows);
    else add_column(1, real_at(to, 0, column), real_at(from, 0, j), rows, lower ? j : 0, from->rows);
  }
}
