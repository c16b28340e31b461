// Sums a front from the matrix and from its children. Each entry gets its terms in one fixed order.
#include <string.h>

#include "../direct-factors.h"

// What moving one entry costs, in multiply-adds.
enum { ENTRY_COST = 16 };

typedef struct {
  const Lane *lane;
  int32_t f;
  size_t tasks;
} Assembly;

Matrix update_of(const Lane *lane, int32_t f) {
  const Plan *plan = lane->factors->plan;
  const Node *node = &plan->nodes[f];
  size_t rest = (size_t)node->rest, stack = node->lane == plan->lanes ? 0 : (size_t)node->lane;
  size_t at = (size_t)(node->from_end ? plan->stack_sizes[stack] - node->stack_at - rest * rest
                                      : node->stack_at);
  return matrix_at(lane->factors, lane->stacks[stack] + at * entry_bytes(lane->factors), rest, rest);
}

static void clear_columns(Matrix A, bool lower, Turn turn) {
  if (turn.tasks == 1 && (!lower || A.cols <= 32))
    return (void)memset(A.at, 0, A.cols * (size_t)A.across);
  for (size_t j = 0; j < A.cols; j++)
    if (owns_column(turn, j))
      memset(entry_of(&A, lower ? j : 0, j), 0, (A.rows - (lower ? j : 0)) * (size_t)A.down);
}

static inline void put_entry(const Factors *factors, char *at, const double *entry, double by_row,
                             double by_column, double sign_of_imaginary) {
  put_real(at, factors->real_bytes, entry[0] * by_row * by_column);
  if (factors->parts == 2)
    put_real(at + factors->real_bytes, factors->real_bytes,
             sign_of_imaginary * entry[1] * by_row * by_column);
}

// An entry of the matrix belongs to the front that owns the earlier of its row and column.
static void put_entries(const Lane *lane, int32_t f, Turn turn) {
  const Factors *factors = lane->factors;
  const Plan *plan = factors->plan;
  const Node *node = &plan->nodes[f];
  const Graph *rows = &plan->pattern.rows;
  bool unsymmetric = factors->symmetry == UNSYMMETRIC;
  double sign_of_imaginary = factors->symmetry == HERMITIAN ? -1 : 1;
  Matrix columns = front_columns(factors, f), beside = front_rows(factors, f);
  for (int32_t p = node->first; p < node->first + node->own; p++) {
    size_t j = (size_t)lane->places[p];
    bool owned = owns_column(turn, j);
    if (!owned && !unsymmetric) continue;
    int32_t v = plan->order[p];
    double of_row = factors->sign * factors->row_scales[v],
           of_column = factors->sign * factors->column_scales[v];
    FOR_EDGES(k, rows, v) {
      int32_t u = rows->neighbours[k], other = plan->position[u];
      if (other < p) continue;
      size_t i = (size_t)lane->places[other], at = (size_t)k * factors->parts;
      if (owned)
        put_entry(factors, entry_of(&columns, i, j), lane->values->mirrored + at,
                  factors->row_scales[u], of_column, sign_of_imaginary);
      if (!unsymmetric || !owns_column(turn, i < columns.cols ? i : i - columns.cols)) continue;
      char *target = i < columns.cols ? entry_of(&columns, j, i) : entry_of(&beside, j, i - columns.cols);
      put_entry(factors, target, lane->values->entries + at, of_row, factors->column_scales[u], 1);
    }
  }
}

// How many of a child's rest are its parent's own.
static size_t owned_by_parent(const Plan *plan, const Node *child) {
  size_t count = 0;
  while (count < (size_t)child->rest &&
         plan->places[child->rest_at + count] < plan->nodes[child->parent].own)
    count++;
  return count;
}

static void add(const Lane *lane, Matrix to, Matrix from, Map rows, Map cols, bool lower, Turn turn) {
  if (from.rows > 0 && from.cols > 0) lane->kernels->extend_add(&to, &from, rows, cols, lower, turn);
}

static void add_to_candidates(const Lane *lane, int32_t f, int32_t c, Turn turn) {
  const Factors *factors = lane->factors;
  const Plan *plan = factors->plan;
  const int32_t *places = plan->places + plan->nodes[c].rest_at;
  bool lower = factors->symmetry != UNSYMMETRIC;
  size_t split = owned_by_parent(plan, &plan->nodes[c]), rest = (size_t)plan->nodes[c].rest;
  size_t done = (size_t)factors->fronts[c].eliminated, candidates = candidates_of(factors, c),
         left = candidates - done;
  Map in_front = {places, factors->fronts[f].inherited}, in_rest = {places + split, -plan->nodes[f].own};
  Matrix columns = front_columns(factors, f), beside = front_rows(factors, f),
         update = update_of(lane, c);
  add(lane, columns, columns_of(update, 0, split), in_front, in_front, lower, turn);
  if (!lower)
    add(lane, beside, part_of(update, 0, split, split, rest - split), in_front, in_rest, false, turn);
  if (left == 0) return;

  Map inherited = {NULL, factors->fronts[c].left_at};
  Matrix its_columns = front_columns(factors, c);
  add(lane, columns, part_of(its_columns, done, done, left, left), inherited, inherited, lower, turn);
  add(lane, columns, part_of(its_columns, candidates, done, rest, left), in_front, inherited, false,
      turn);
  if (lower) return;
  Matrix its_rows = rows_of(front_rows(factors, c), done, candidates);
  add(lane, columns, columns_of(its_rows, 0, split), inherited, in_front, false, turn);
  add(lane, beside, columns_of(its_rows, split, rest), inherited, in_rest, false, turn);
}

static void sum_candidates(void *context, size_t task, size_t thread) {
  (void)thread;
  const Assembly *assembly = context;
  const Factors *factors = assembly->lane->factors;
  const Node *nodes = factors->plan->nodes;
  int32_t f = assembly->f;
  Turn turn = {task, assembly->tasks};
  clear_columns(front_columns(factors, f), factors->symmetry != UNSYMMETRIC, turn);
  if (factors->symmetry == UNSYMMETRIC) clear_columns(front_rows(factors, f), false, turn);
  put_entries(assembly->lane, f, turn);
  for (int32_t c = nodes[f].first_child; c != NONE; c = nodes[c].next_sibling)
    add_to_candidates(assembly->lane, f, c, turn);
}

static void sum_update(void *context, size_t task, size_t thread) {
  (void)thread;
  const Assembly *assembly = context;
  const Lane *lane = assembly->lane;
  const Plan *plan = lane->factors->plan;
  const Node *node = &plan->nodes[assembly->f];
  for (int32_t c = node->first_child; c != NONE; c = plan->nodes[c].next_sibling) {
    size_t split = owned_by_parent(plan, &plan->nodes[c]), count = (size_t)plan->nodes[c].rest - split;
    Map in_rest = {plan->places + plan->nodes[c].rest_at + split, -node->own};
    add(lane, update_of(lane, assembly->f), part_of(update_of(lane, c), split, split, count, count),
        in_rest, in_rest, lane->factors->symmetry != UNSYMMETRIC, (Turn){task, assembly->tasks});
  }
}

static void in_turns(const Lane *lane, int32_t f, double entries, Task *task) {
  size_t threads = threads_for(&lane->dense, entries * ENTRY_COST);
  Assembly assembly = {lane, f, 1};
  while (assembly.tasks < threads) assembly.tasks *= 2;
  share_dense(&lane->dense, threads, assembly.tasks, task, &assembly);
}

void assemble_candidates(const Lane *lane, int32_t f) {
  const Plan *plan = lane->factors->plan;
  const Node *node = &plan->nodes[f];
  int32_t place = lane->factors->fronts[f].inherited;
  for (int32_t k = 0; k < node->own; k++) lane->places[node->first + k] = place++;
  for (size_t k = 0; k < (size_t)node->rest; k++) lane->places[plan->rows[node->rest_at + k]] = place++;
  in_turns(lane, f, (double)place * (place - node->rest), sum_candidates);
}

void assemble_update(const Lane *lane, int32_t f) {
  double rest = lane->factors->plan->nodes[f].rest;
  in_turns(lane, f, rest * rest, sum_update);
}
