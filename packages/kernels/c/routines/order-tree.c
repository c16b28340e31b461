// What an order costs, in about as many steps as the graph has edges (Liu, "The role of elimination
// trees in sparse factorization", 1990; Gilbert, Ng and Peyton, "An efficient algorithm to compute
// row and column counts for sparse Cholesky factorization", 1994).
#include <string.h>

#include "../ordering.h"

// Follows the links to one that leads to itself, and halves the path.
static inline int32_t top_of(int32_t *links, int32_t p) {
  while (links[p] != p) p = links[p] = links[links[p]];
  return p;
}

static void find_parents(Tree *tree, const Graph *graph, int32_t *links) {
  for (int32_t p = 0; p < graph->count; p++) tree->position[tree->order[p]] = p;
  for (int32_t p = 0; p < graph->count; p++) {
    links[p] = p, tree->parent[p] = NONE;
    FOR_EDGES(k, graph, tree->order[p]) {
      int32_t earlier = tree->position[graph->neighbours[k]];
      if (earlier > p) continue;
      int32_t top = top_of(links, earlier);
      if (top != p) links[top] = tree->parent[top] = p;
    }
  }
}

// From the roots down, each subtree takes the end of what is left of its parent's range.
static void make_subtrees_contiguous(Tree *tree, int32_t count, int32_t *ends, int32_t *moved) {
  int32_t *parent = tree->parent, end_of_roots = count;
  fill_indices(ends, (size_t)count, 1);
  for (int32_t p = 0; p < count; p++)
    if (parent[p] != NONE) ends[parent[p]] += ends[p];
  for (int32_t p = count - 1; p >= 0; p--) {
    int32_t *end = parent[p] == NONE ? &end_of_roots : &ends[parent[p]], size = ends[p];
    ends[p] = moved[p] = *end - 1, *end -= size;
  }
  for (int32_t p = 0; p < count; p++) {
    ends[moved[p]] = parent[p] == NONE ? NONE : moved[parent[p]];
    tree->position[tree->order[p]] = moved[p];
  }
  memcpy(parent, ends, (size_t)count * sizeof(int32_t));
  for (int32_t v = 0; v < count; v++) tree->order[tree->position[v]] = v;
}

// A row of L is the union of the paths from its entries in A up to its diagonal. Its weight is added
// where a path starts and taken away where one ends, so sums over subtrees count it once.
static void count_rows(Tree *tree, const Graph *graph, int32_t *links, int32_t *latest) {
  uint32_t *below = (uint32_t *)tree->below;  // Partial sums may wrap.
  for (int32_t p = 0; p < graph->count; p++) links[p] = p, latest[p] = NONE, below[p] = 0;
  for (int32_t p = 0; p < graph->count; p++) {
    FOR_EDGES(k, graph, tree->order[p]) {
      int32_t v = graph->neighbours[k], row = tree->position[v];
      if (row < p) continue;
      int32_t end = latest[row] == NONE ? row : top_of(links, latest[row]);
      below[p] += (uint32_t)graph->weights[v], below[end] -= (uint32_t)graph->weights[v];
      latest[row] = p;
    }
    if (tree->parent[p] != NONE) below[links[p] = tree->parent[p]] += below[p];
    double own = graph->weights[tree->order[p]], rest = below[p];
    tree->work += own * (rest * (rest + own) + own * own / 3) / 2;
  }
}

bool grow_tree(Tree *tree, const Graph *graph, int32_t *order, Loans *loans) {
  size_t count = (size_t)graph->count;
  int32_t *kept = lend(loans, count, 3 * sizeof(int32_t)), *spare = allocate(count, 2 * sizeof(int32_t));
  if (!(loans->failed |= !spare)) {
    *tree = (Tree){order, kept, kept + count, kept + 2 * count, 0};
    find_parents(tree, graph, spare);
    make_subtrees_contiguous(tree, graph->count, spare, spare + count);
    count_rows(tree, graph, spare, spare + count);
  }
  free(spare);
  return !loans->failed;
}
