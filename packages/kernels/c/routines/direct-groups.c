// Joins unknowns before they are ordered. Those with the same neighbours, as at a node of a mesh, make
// the graph smaller. One whose diagonal is too small joins a partner with which it can be a pivot
// (Duff and Pralet, "Strategies for scaling and pivoting for sparse symmetric indefinite problems",
// 2005).
#include "../direct-plan.h"

static const double WEAK_DIAGONAL = 0.01;

enum { IS_WEAK = 1, IS_TAKEN = 2, LEADS_STRONG = 4 };

typedef struct {
  const Graph *rows;
  // The unknown that names each one's group.
  int32_t *leaders;
  uint8_t *flags;
} Joining;

static inline uint32_t scrambled(int32_t v) {
  uint32_t bits = (uint32_t)v * 0x9E3779B1u;
  return bits ^ bits >> 15;
}

// For neighbours, each of which may or may not list itself.
static bool are_twins(const Graph *rows, int32_t u, int32_t v) {
  const int32_t *a = rows->neighbours + rows->starts[u], *past_a = rows->neighbours + rows->starts[u + 1];
  const int32_t *b = rows->neighbours + rows->starts[v], *past_b = rows->neighbours + rows->starts[v + 1];
  for (;;) {
    while (a < past_a && b < past_b && *a == *b) a++, b++;
    if (a < past_a && (*a == u || *a == v)) a++;
    else if (b < past_b && (*b == u || *b == v)) b++;
    else return a == past_a && b == past_b;
  }
}

static void join_twins(const Joining *joining, uint32_t *hashes) {
  const Graph *rows = joining->rows;
  for (int32_t v = 0; v < rows->count; v++) {
    uint32_t hash = scrambled(v);
    FOR_EDGES(k, rows, v) hash += rows->neighbours[k] == v ? 0 : scrambled(rows->neighbours[k]);
    hashes[v] = hash;
    FOR_EDGES(k, rows, v) {
      int32_t u = rows->neighbours[k];
      if (u >= v) break;
      if (hashes[u] != hash || !are_twins(rows, u, v)) continue;
      joining->leaders[v] = joining->leaders[u];
      break;
    }
  }
}

// Returns how many are weak and have no strong twin.
static size_t flag_weak(const Joining *joining, const Values *values) {
  const Graph *rows = joining->rows;
  const double *scales = values->column_scales;
  size_t count = 0;
  for (int32_t i = 0; i < rows->count; i++) {
    double bound = diagonal_size(values, i) * (scales ? scales[i] : 1) / WEAK_DIAGONAL;
    bool weak = false;
    FOR_EDGES(k, rows, i)
      weak |= size_at(values->entries, values->parts, k) * (scales ? scales[rows->neighbours[k]] : 1) >
              bound;
    joining->flags[i] = weak ? IS_WEAK : 0;
    if (!weak) joining->flags[joining->leaders[i]] |= LEADS_STRONG;
  }
  for (int32_t i = 0; i < rows->count; i++)
    count += !(joining->flags[joining->leaders[i]] & LEADS_STRONG);
  return count;
}

// Returns how many found no partner.
static size_t pair_weak(const Joining *joining, const Values *values) {
  const Graph *rows = joining->rows;
  uint8_t *flags = joining->flags;
  size_t unpaired = 0;
  for (int32_t v = 0; v < rows->count; v++) {
    if (flags[v] != IS_WEAK || flags[joining->leaders[v]] & LEADS_STRONG) continue;
    int32_t partner = NONE;
    double best = 0;
    FOR_EDGES(k, rows, v) {
      int32_t u = rows->neighbours[k];
      double there =
          size_at(values->entries, values->parts, k) * values->row_scales[v] * values->column_scales[u];
      double back = size_at(values->mirrored, values->parts, k) * values->row_scales[u] *
                    values->column_scales[v];
      if (u != v && !(flags[u] & IS_TAKEN) && there * back > best) best = there * back, partner = u;
    }
    if (partner == NONE) unpaired++;
    else
      flags[v] |= IS_TAKEN, flags[partner] |= IS_TAKEN, joining->leaders[v] = joining->leaders[partner];
  }
  return unpaired;
}

// Numbers the groups in `numbers`, by their leaders, and lists their members with the weak ones last.
static void list_members(Groups *groups, const Joining *joining, int32_t *numbers) {
  Graph *graph = &groups->graph;
  int32_t n = joining->rows->count;
  for (int32_t v = 0; v < n; v++) numbers[v] = NONE;
  for (int32_t v = 0; v < n; v++) {
    int32_t *number = &numbers[joining->leaders[v]];
    if (*number == NONE) graph->weights[*number = graph->count++] = 0;
    graph->weights[*number]++;
  }
  for (int32_t g = 0, sum = 0; g < graph->count; g++) groups->firsts[g] = sum += graph->weights[g];
  for (int weak = IS_WEAK; weak >= 0; weak--)
    for (int32_t v = n - 1; v >= 0; v--)
      if ((joining->flags[v] & IS_WEAK) == weak)
        groups->members[--groups->firsts[numbers[joining->leaders[v]]]] = v;
}

// One strong member stands for all its twins.
static void connect(Groups *groups, const Joining *joining, const int32_t *group_of, int32_t *marks) {
  Graph *graph = &groups->graph;
  int32_t edges = 0;
  fill_indices(marks, (size_t)graph->count, NONE);
  for (int32_t g = 0; g < graph->count; g++) {
    graph->starts[g] = edges, marks[g] = g;
    for (int32_t m = 0; m < graph->weights[g]; m++) {
      int32_t v = groups->members[groups->firsts[g] + m];
      if (m > 0 && !(joining->flags[v] & IS_WEAK)) continue;
      FOR_EDGES(k, joining->rows, v) {
        int32_t other = graph->neighbours[edges] = group_of[joining->rows->neighbours[k]];
        edges += marks[other] != g, marks[other] = g;
      }
    }
  }
  graph->starts[graph->count] = edges;
}

void find_groups(Groups *groups, Values *values, bool joins, const Context *context, Loans *loans) {
  const Graph *rows = &values->pattern->rows;
  size_t n = (size_t)rows->count;
  Joining joining = {rows, lend_indices(loans, n), lend(loans, n, 1)};
  int32_t *spare = lend_indices(loans, n);
  *groups = (Groups){.firsts = lend_indices(loans, n), .members = lend_indices(loans, n)};
  groups->graph = (Graph){0, lend_indices(loans, n + 1), lend_indices(loans, (size_t)rows->starts[n] + 1),
                          lend_indices(loans, n)};
  if (loans->failed) return;
  for (int32_t v = 0; v < rows->count; v++) joining.leaders[v] = v, joining.flags[v] = 0;
  if (joins) join_twins(&joining, (uint32_t *)spare);
  if (joins && flag_weak(&joining, values) > 0 && equilibrate(values, context, loans) && !loans->failed) {
    groups->weak = flag_weak(&joining, values);
    groups->unpaired = pair_weak(&joining, values);
  }
  list_members(groups, &joining, spare);
  for (size_t v = 0; v < n; v++) joining.leaders[v] = spare[joining.leaders[v]];
  connect(groups, &joining, joining.leaders, spare);
}
