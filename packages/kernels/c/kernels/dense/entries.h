// Reading and writing the entries of a view, one by one and a vector at a time.
#pragma once
#include "../../dense-kernels.h"
#include "../vector.h"

// A step of a view, in real numbers.
INLINE ptrdiff_t in_reals(ptrdiff_t bytes) { return bytes / (ptrdiff_t)sizeof(real); }

INLINE real *real_at(const Matrix *A, size_t i, size_t j) { return (real *)entry_of(A, i, j); }

// Whether the parts of entries that lie this step apart follow one another without gaps.
INLINE bool is_contiguous(const Matrix *A, ptrdiff_t step) {
  if (!A->imaginary) return step == sizeof(real);
  return A->imaginary == sizeof(real) && step == 2 * sizeof(real);
}

INLINE real magnitude(real x) { return BY_PRECISION(__builtin_fabs, __builtin_fabsf)(x); }

// The rounding of `add_product`, so that an entry's bits do not depend on being in a vector.
INLINE real add_one_product(real c, real a, real b) {
  return add_product(splat(c), splat(a), splat(b))[0];
}

INLINE vector load_every(ptrdiff_t step, const real *at) {
  vector v = {0};
  UNROLLED for (int l = 0; l < LANES; l++) v[l] = at[l * step];
  return v;
}

// Copies `count` numbers that lie `step` apart, and pads them with zeros to whole vectors.
INLINE void gather(real *to, const real *from, ptrdiff_t step, size_t count) {
  ptrdiff_t i = 0, whole = (ptrdiff_t)(count - count % LANES);
  if (step == 1) for (; i < whole; i += LANES) store(to + i, load(from + i));
  else for (; i < whole; i += LANES) store(to + i, load_every(step, from + i * step));
  if (i == (ptrdiff_t)count) return;
  if (step == 1) return store(to + i, load_only(first_lanes(count % LANES), from + i));
  store(to + i, splat(0));
  for (; i < (ptrdiff_t)count; i++) to[i] = from[i * step];
}

INLINE void scatter(real *to, ptrdiff_t step, const real *from, size_t count) {
  size_t i = 0;
  if (step == 1) for (; i + LANES <= count; i += LANES) store(to + i, load(from + i));
  for (; i < count; i++) to[(ptrdiff_t)i * step] = from[i];
}

typedef struct {
  real re, im;
} Number;

INLINE Number number_at(const Matrix *A, size_t i, size_t j) {
  const real *at = real_at(A, i, j);
  real im = A->imaginary ? at[in_reals(A->imaginary)] : 0;
  return (Number){*at, A->conjugate ? -im : im};
}

// x/d is x·turn/divisor. No square of d is formed, so that nothing overflows on the way.
typedef struct {
  Number turn;
  real divisor;
} Division;

INLINE Division division_by(Number d) {
  if (d.im == 0) return (Division){{1, 0}, d.re};
  real size = magnitude(d.re) + magnitude(d.im);
  Number turn = {d.re / size, -d.im / size};
  return (Division){turn, d.re * turn.re - d.im * turn.im};
}

INLINE vector alternating(real even, real odd) {
  vector v = {0};
  UNROLLED for (int l = 0; l < LANES; l++) v[l] = l % 2 ? odd : even;
  return v;
}

// Lanes 0 and 1 change places, as do 2 and 3, and so on.
INLINE vector swap_pairs(vector v) {
#ifdef __clang__
  vector swapped = v;
  UNROLLED for (int l = 0; l < LANES; l++) swapped[l] = v[l ^ 1];
  return swapped;
#else
  VECTOR_OF(BY_PRECISION(int64_t, int32_t)) order = {0};
  UNROLLED for (int l = 0; l < LANES; l++) order[l] = l ^ 1;
  return __builtin_shuffle(v, order);
#endif
}
