// Deals subtrees to lanes (Geist and Ng, "Task scheduling for parallel sparse Cholesky factorization",
// 1989), and places the updates. No bit of a result depends on either.
#include "../direct-plan.h"

enum { CUTS = 12, SIZE_CLASSES = 8 };
// In about nanoseconds: work below this is not shared.
static const double LEAST_SHARED = 2e5;

static double time_of(const Node *node) {
  double height = (double)node->own + node->rest;
  return work_of(node) / 16 + height * (2.0 * node->own + 0.5 * node->rest) + 60.0 * node->own + 300;
}

// Subtrees that take at most `limit` go to the least loaded lane, the larger ones first. Returns the
// time of the whole.
static double deal(Plan *plan, const double *times, double limit, int32_t *roots) {
  double loads[MOST_THREADS], above = 0, longest = 0;
  int32_t count = 0, lanes = plan->lanes;
  for (int32_t lane = 0; lane < lanes; lane++) loads[lane] = 0;
  for (int32_t f = 0; f < plan->count; f++) {
    Node *node = &plan->nodes[f];
    node->lane = times[f] > limit ? lanes : NONE;
    if (node->lane == NONE && (node->parent == NONE || times[node->parent] > limit)) roots[count++] = f;
    if (node->lane == NONE) continue;
    double own = time_of(node);
    above += own < LEAST_SHARED ? own : LEAST_SHARED + (own - LEAST_SHARED) * 1.25 / lanes;
  }
  for (int size_class = 1; size_class <= SIZE_CLASSES; size_class++) {
    limit = size_class < SIZE_CLASSES ? limit * 0.6 : 0;
    for (int32_t k = 0; k < count; k++) {
      Node *root = &plan->nodes[roots[k]];
      if (root->lane != NONE || times[roots[k]] < limit) continue;
      root->lane = 0;
      for (int32_t lane = 1; lane < lanes; lane++)
        if (loads[lane] < loads[root->lane]) root->lane = lane;
      loads[root->lane] += times[roots[k]];
      if (loads[root->lane] > longest) longest = loads[root->lane];
    }
  }
  return longest + above;
}

static void choose_lanes(Plan *plan, size_t threads, double *times, int32_t *roots) {
  double all = 0, best = __builtin_inf(), best_limit = 0;
  for (int32_t f = 0; f < plan->count; f++) times[f] = 0;
  for (int32_t f = 0; f < plan->count; f++) {
    times[f] += time_of(&plan->nodes[f]);
    *(plan->nodes[f].parent == NONE ? &all : &times[plan->nodes[f].parent]) += times[f];
  }
  plan->lanes =
      all < (double)threads * LEAST_SHARED ? (int32_t)(all / LEAST_SHARED) + 1 : (int32_t)threads;
  double limit = all / plan->lanes;
  for (int cut = 0; cut < (plan->lanes > 1 ? CUTS : 1); cut++, limit *= 0.7) {
    double time = deal(plan, times, limit, roots);
    if (time < best) best = time, best_limit = limit;
  }
  deal(plan, times, best_limit, roots);
}

// A front and its children use opposite ends of a stack, so an update is made where it stays.
static void place_updates(Plan *plan) {
  uint64_t used[MOST_THREADS][2];
  for (int32_t lane = 0; lane < plan->lanes; lane++)
    plan->stack_sizes[lane] = used[lane][0] = used[lane][1] = 0;
  for (int above = 0; above < 2; above++)
    for (Node *node = plan->nodes; node < plan->nodes + plan->count; node++) {
      if ((node->lane == plan->lanes) != above) continue;
      uint64_t *ends = used[node->lane % plan->lanes],
               *size = &plan->stack_sizes[node->lane % plan->lanes];
      node->stack_at = ends[node->from_end];
      ends[node->from_end] += (uint64_t)node->rest * (uint64_t)node->rest;
      if (ends[0] + ends[1] > *size) *size = ends[0] + ends[1];
      for (int32_t c = node->first_child; c != NONE; c = plan->nodes[c].next_sibling) {
        const Node *child = &plan->nodes[c];
        if (child->lane == node->lane)
          ends[child->from_end] -= (uint64_t)child->rest * (uint64_t)child->rest;
      }
    }
}

void plan_lanes(Plan *plan, size_t threads) {
  Loans passing = {0};
  double *times = lend(&passing, (size_t)plan->count, sizeof(double));
  int32_t *roots = lend_indices(&passing, (size_t)plan->count);
  plan->stack_sizes = lend(&plan->holding.memory, threads, sizeof(uint64_t));
  if (!(plan->holding.memory.failed |= passing.failed)) {
    choose_lanes(plan, threads, times, roots);
    for (int32_t f = plan->count - 1; f >= 0; f--) {
      Node *node = &plan->nodes[f];
      if (node->lane == NONE) node->lane = plan->nodes[node->parent].lane;
      node->from_end = node->parent != NONE && !plan->nodes[node->parent].from_end;
    }
    place_updates(plan);
  }
  repay(&passing);
}
