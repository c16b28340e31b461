// The factors of a planned matrix, front by front. A front's unknowns are those that its children
// could not eliminate, then its own, and then its rest. All but the rest are candidates for pivots.
#pragma once
#include "dense.h"
#include "direct-plan.h"
#include "front-kernels.h"

typedef struct {
  // The candidates' columns. Those that were not eliminated hold the Schur complement.
  char *columns;
  // In LU the candidates' rows in the rest's columns. Otherwise D⁻¹, as in a `Panel`.
  char *beside;
  // NULL if the front has Cholesky factors.
  int32_t *row_swaps, *column_swaps;
  int32_t inherited, eliminated;
  // Where those that it leaves start among its parent's unknowns.
  int32_t left_at;
  // Where its unknowns start among those of all fronts.
  size_t unknowns_at;
} Front;

typedef struct {
  Holding holding;
  const Plan *plan;
  Symmetry symmetry;
  size_t real_bytes, parts;
  // The factors are those of sign·diag(row_scales)·B·diag(column_scales).
  double sign, *row_scales, *column_scales;
  Front *fronts;
  // Summed over the fronts.
  size_t unknowns;
} Factors;

static inline size_t entry_bytes(const Factors *factors) { return factors->real_bytes * factors->parts; }

static inline Matrix matrix_at(const Factors *factors, void *at, size_t rows, size_t cols) {
  return by_columns(at, rows, cols, rows, factors->real_bytes, factors->parts == 2);
}

static inline size_t candidates_of(const Factors *factors, int32_t f) {
  return (size_t)(factors->fronts[f].inherited + factors->plan->nodes[f].own);
}

static inline Matrix front_columns(const Factors *factors, int32_t f) {
  size_t candidates = candidates_of(factors, f);
  return matrix_at(factors, factors->fronts[f].columns,
                   candidates + (size_t)factors->plan->nodes[f].rest, candidates);
}

static inline Matrix front_rows(const Factors *factors, int32_t f) {
  return matrix_at(factors, factors->fronts[f].beside, candidates_of(factors, f),
                   (size_t)factors->plan->nodes[f].rest);
}

// Lᴴ or Lᵀ, as the symmetry has it.
static inline Matrix reflected(const Factors *factors, Matrix L) {
  return factors->symmetry == HERMITIAN ? adjoint(L) : transposed(L);
}

static inline void put_real(char *at, size_t real_bytes, double value) {
  if (real_bytes == sizeof(double)) *(double *)at = value;
  else *(float *)at = (float)value;
}

static inline double real_from(const char *at, size_t real_bytes) {
  return real_bytes == sizeof(double) ? *(const double *)at : *(const float *)at;
}

// What a lane has for its fronts, and what it has met.
typedef struct {
  _Alignas(CACHE_LINE) Factors *factors;
  const Values *values;
  const FrontKernels *kernels;
  Dense dense;
  bool only_cholesky;
  char *const *stacks;
  // For each position in the order, its place in the current front.
  int32_t *places;
  // Factors fill this room. What they leave of it is the workspace of the current front.
  char *room;
  size_t room_left, room_given;
  // The next front, and the bytes that it waits for.
  int32_t next;
  size_t wanted;
  size_t nulls, zeros;
  // The positions of a pivot that failed for good in another lane, and in this one; or NONE.
  int32_t stops_at, failed_at;
} Lane;

// Where front f's update of its rest lies.
Matrix update_of(const Lane *, int32_t f);
// Sums the matrix and the children's updates into the candidates' columns and rows.
void assemble_candidates(const Lane *, int32_t f);
// Adds what is left of the children's updates to the front's own.
void assemble_update(const Lane *, int32_t f);

// The bytes that a front keeps, and those that it needs while it is factored.
size_t front_bytes(const Lane *, size_t candidates, size_t rest, size_t *while_factored);
// False if the lane must stop: it has failed, or wants more room.
bool factor_front(Lane *, int32_t f);

typedef struct {
  size_t nulls, zeros, delays;
  int32_t failed_at;
} Findings;

Fault factor_fronts(Factors *, const Values *, bool only_cholesky, double most_bytes, const Context *,
                    Findings *);

// Y ← A⁻¹X. Both have the factors' field, in any precision, and may be the same.
typedef struct {
  Matrix matrix;
  size_t real_bytes;
} Operand;

Fault solve_fronts(const Factors *, Operand X, Operand Y, const Context *);
