// Turns an elimination tree into fronts. A child joins its parent where the zeros that this stores
// cost less than its update (Ashcraft and Grimes, "The influence of relaxed supernode partitions on
// the multifrontal method", 1989).
#include "../direct-plan.h"

// In about nanoseconds.
static const double STORED_ZERO = 2, MULTIPLY_ADD = 1.0 / 16, UPDATE_ENTRY = 0.7, ONE_FRONT = 300;

// Sets `own` to the unknowns of the front that ends at each vertex, or to 0. Returns how many do.
static int32_t amalgamate(const Graph *graph, const Tree *tree, int32_t *own, float *zeros) {
  int32_t fronts = 0;
  for (int32_t p = 0; p < graph->count; p++) own[p] = graph->weights[tree->order[p]], zeros[p] = 0;
  for (int32_t p = 0; p < graph->count; p++) {
    int32_t parent = tree->parent[p];
    fronts++;
    if (parent == NONE) continue;
    double rest = tree->below[p], height = (double)own[parent] + tree->below[parent];
    double added = own[p] * (height - rest), all = added + zeros[p] + zeros[parent];
    double cost = all * STORED_ZERO + added * (height + own[p]) * MULTIPLY_ADD;
    if (added > 0 && cost > rest * rest / 2 * UPDATE_ENTRY + ONE_FRONT) continue;
    own[parent] += own[p], zeros[parent] = (float)all, own[p] = 0, fronts--;
  }
  return fronts;
}

// Returns the sum of the rests.
static size_t link_nodes(Plan *plan, const Tree *tree, int32_t count, const int32_t *own,
                         int32_t *front_of) {
  Node *nodes = plan->nodes;
  int32_t end = plan->pattern.rows.count;
  size_t rests = 0;
  for (int32_t p = count - 1, f = plan->count; p >= 0; p--) {
    int32_t parent = tree->parent[p] == NONE ? NONE : front_of[tree->parent[p]];
    front_of[p] = own[p] > 0 ? --f : parent;
    if (own[p] == 0) continue;
    nodes[f] = (Node){end -= own[p], own[p], tree->below[p], parent, NONE, NONE, .unknowns = own[p]};
    if (parent != NONE) nodes[f].next_sibling = nodes[parent].first_child, nodes[parent].first_child = f;
  }
  for (Node *node = nodes; node < nodes + plan->count; node++) {
    node->rest_at = rests, rests = size_plus(rests, (size_t)node->rest);
    if (node->parent != NONE) nodes[node->parent].unknowns += node->unknowns;
  }
  return rests;
}

// A vertex is in the rest of each front on the way up from its earlier neighbours. Taking the vertices
// in their order sorts the rests.
static void list_rests(Plan *plan, const Groups *groups, const Tree *tree, const int32_t *front_of,
                       int32_t *filled, int32_t *latest) {
  const Graph *graph = &groups->graph;
  for (int32_t f = 0; f < plan->count; f++) filled[f] = 0, latest[f] = NONE;
  for (int32_t row = 0, weight; row < plan->pattern.rows.count; row += weight) {
    int32_t v = plan->position[row], home = front_of[tree->position[v]];
    weight = graph->weights[v];
    FOR_EDGES(k, graph, v) {
      int32_t f = front_of[tree->position[graph->neighbours[k]]];
      for (; f < home && latest[f] != v; f = plan->nodes[f].parent) {
        int32_t up = plan->nodes[f].parent;
        const Node *parent = &plan->nodes[up];
        int32_t place = up == home ? row - parent->first
                                   : parent->own + filled[up] - (latest[up] == v ? weight : 0);
        size_t at = plan->nodes[f].rest_at + (size_t)filled[f];
        for (int32_t m = 0; m < weight; m++, at++) plan->rows[at] = row + m, plan->places[at] = place + m;
        filled[f] += weight, latest[f] = v;
      }
    }
  }
}

void plan_fronts(Plan *plan, const Groups *groups, const Tree *tree) {
  const Graph *graph = &groups->graph;
  size_t count = (size_t)graph->count, n = (size_t)plan->pattern.rows.count;
  Loans passing = {0}, *kept = &plan->holding.memory;
  int32_t *own = lend_indices(&passing, count), *front_of = lend_indices(&passing, count);
  void *spare = lend_indices(&passing, count);
  if (!(kept->failed |= passing.failed)) plan->count = amalgamate(graph, tree, own, spare);
  plan->nodes = lend(kept, (size_t)plan->count, sizeof(Node));
  size_t rests = kept->failed ? 0 : link_nodes(plan, tree, graph->count, own, front_of);
  plan->rows = lend_indices(kept, rests), plan->places = lend_indices(kept, rests);
  plan->order = lend_indices(kept, n), plan->position = lend_indices(kept, n);
  if (!kept->failed) {
    for (int32_t f = 0; f < plan->count; f++) own[f] = plan->nodes[f].first;
    for (size_t p = 0; p < count; p++) {
      int32_t v = tree->order[p], *next = &own[front_of[p]];
      plan->position[*next] = v;  // For now, the vertex that starts at each position.
      for (int32_t m = 0; m < graph->weights[v]; m++)
        plan->order[(*next)++] = groups->members[groups->firsts[v] + m];
    }
    list_rests(plan, groups, tree, front_of, own, spare);
    for (size_t p = 0; p < n; p++) plan->position[plan->order[p]] = (int32_t)p;
  }
  repay(&passing);
}
