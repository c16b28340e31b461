// The analysis of a sparse matrix for a multifrontal factorization (Duff and Reid, "The multifrontal
// solution of indefinite sparse symmetric linear equations", 1983).
#pragma once
#include "context.h"
#include "ordering.h"

enum { HELD_PLAN = 1, HELD_FACTORS };

// The pattern of B + Bᵀ with sorted rows, where B is A with its columns in the order of a matching.
typedef struct {
  // Its lists include the diagonal, and it has no weights.
  Graph rows;
  // Where each row's entries from the diagonal on start.
  int32_t *diagonals;
  // Where each of the `given` entries of A goes. NULL if A is this pattern.
  int32_t *slots;
  size_t given;
  // The column of A that each column of B is. NULL without a matching.
  int32_t *matching;
} Pattern;

Fault read_pattern(Pattern *, Int32s indptr, Int32s indices, Int32s matching, Loans *);
bool has_pattern(const Pattern *, Int32s indptr, Int32s indices);

// A real symmetric matrix counts as Hermitian.
typedef enum { UNSYMMETRIC, HERMITIAN, COMPLEX_SYMMETRIC } Symmetry;

// The entries of B in the places of its pattern.
typedef struct {
  const Pattern *pattern;
  size_t parts;
  Symmetry symmetry;
  const double *entries;
  // Those of Bᵀ. If B has a symmetry they are `entries`, which may be their conjugates.
  const double *mirrored;
  // Powers of two that bring the sums of magnitudes in each row and column near 1.
  double *row_scales, *column_scales;
  // The first row that is zero while its column is not, and the reverse; or NONE.
  int32_t empty_row, empty_column;
} Values;

// These two set `failed` in the loans if memory is short. The second is false if an entry is not finite.
void read_values(Values *, const Pattern *, const double *given, size_t parts, Loans *);
bool equilibrate(Values *, const Context *, Loans *for_scales);

static inline double size_at(const double *entries, size_t parts, int32_t k) {
  const double *at = entries + (size_t)k * parts;
  return parts == 1 ? __builtin_fabs(*at) : __builtin_fabs(at[0]) + __builtin_fabs(at[1]);
}

// NULL if the pattern has none.
static inline const double *diagonal_entry(const Values *values, int32_t i) {
  const Pattern *pattern = values->pattern;
  int32_t k = pattern->diagonals[i];
  bool exists = k < pattern->rows.starts[i + 1] && pattern->rows.neighbours[k] == i;
  return exists ? values->entries + (size_t)k * values->parts : NULL;
}

static inline double diagonal_size(const Values *values, int32_t i) {
  const double *entry = diagonal_entry(values, i);
  return entry ? size_at(entry, values->parts, 0) : 0;
}

// Unknowns that are eliminated together, as the vertices of a graph.
typedef struct {
  Graph graph;
  // The members of each vertex, from `firsts` on.
  int32_t *firsts, *members;
  // How many unknowns have too small a diagonal to be pivots, and how many of them found no partner.
  size_t weak, unpaired;
} Groups;

// Unless it `joins`, each unknown is its own group.
void find_groups(Groups *, Values *, bool joins, const Context *, Loans *);

// A front eliminates its `own` unknowns, and passes an update of the `rest` to its parent.
typedef struct {
  // The position of the first in the order.
  int32_t first, own, rest;
  int32_t parent, first_child, next_sibling;
  // The unknowns of its subtree.
  int32_t unknowns;
  int32_t lane;
  // Where its rest starts in the plan's `rows` and `places`.
  size_t rest_at;
  // The entries between its update and one end of its lane's stack.
  uint64_t stack_at;
  bool from_end;
} Node;

// Lanes are sets of subtrees, and run side by side. The fronts above them have the lane number
// `lanes`: they come afterwards, one by one on all threads, and use the stack of lane 0.
typedef struct {
  Holding holding;
  Pattern pattern;
  int32_t *order, *position;
  // Children come before their parent.
  Node *nodes;
  int32_t count;
  // For each unknown of a rest: its position, and its place among the parent's own and rest.
  int32_t *rows, *places;
  int32_t lanes;
  uint64_t *stack_sizes;
} Plan;

// These set `failed` in the plan's memory if memory is short.
void plan_fronts(Plan *, const Groups *, const Tree *);
void plan_lanes(Plan *, size_t threads);

// The multiply-adds of a symmetric front.
static inline double work_of(const Node *node) {
  double own = node->own, rest = node->rest;
  return own * (rest * (rest + own) + own * own / 3) / 2;
}
