// Finds a separator on a coarsened graph and refines it on the way back (Karypis and Kumar, "A fast
// and high quality multilevel scheme for partitioning irregular graphs", 1998). It competes with a
// level of a breadth-first search, which is hard to beat on regular and on slender meshes.
#include <string.h>

#include "../ordering.h"

enum { COARSEST = 60, SEEDS = 3, MOST_LEVELS = 40, WORKING_WORDS = 8 };

uint64_t room_for_separator(uint64_t vertices, uint64_t edges) {
  return (WORKING_WORDS + 14) * vertices + 6 * edges + 256;
}

static uint8_t *take_sides(Room *room, int32_t count) {
  return (uint8_t *)take(room, (size_t)count / 4 + 1);
}

static int32_t weight_of(const Graph *graph) {
  int32_t weight = 0;
  for (int32_t v = 0; v < graph->count; v++) weight += graph->weights[v];
  return weight;
}

// Searches from a vertex of the second half. The first half grows until it has `goal` weight, and the
// vertices that wait are the separator. Returns how many it has reached, which `queue` lists.
static int32_t spread(const Graph *graph, int32_t seed, int32_t *goal, uint8_t *sides, int32_t *queue) {
  int32_t reached = 1;
  queue[0] = seed, sides[seed] = SEPARATOR, *goal -= graph->weights[seed] / 2;
  for (int32_t next = 0; next < reached && (*goal > 0 || next == 0); next++) {
    int32_t v = queue[next];
    sides[v] = FIRST_HALF, *goal -= graph->weights[v] - graph->weights[v] / 2;
    FOR_EDGES(k, graph, v) {
      int32_t u = graph->neighbours[k];
      if (sides[u] != SECOND_HALF) continue;
      sides[queue[reached++] = u] = SEPARATOR, *goal -= graph->weights[u] / 2;
    }
  }
  return reached;
}

// Replaces `sides` by a separator grown from the seed, if that costs less than `*cost`.
static void try_seed(const Graph *graph, int32_t seed, Room room, uint8_t *sides, double *cost) {
  uint8_t *grown = take_sides(&room, graph->count);
  memset(grown, SECOND_HALF, (size_t)graph->count);
  int32_t goal = weight_of(graph) / 2;
  spread(graph, seed, &goal, grown, room.at);
  double own = refine_separator(graph, room, grown);
  if (own < *cost) *cost = own, memcpy(sides, grown, (size_t)graph->count);
}

// Pairs each vertex with the free neighbour to which it has the strongest edge, or else with itself.
// Returns the number of pairs.
static int32_t match(const Graph *graph, const int32_t *strengths, int32_t *mates, int32_t *coarse_of) {
  int32_t pairs = 0, heaviest = weight_of(graph) / (COARSEST / 3);
  fill_indices(mates, (size_t)graph->count, NONE);
  for (int32_t v = 0; v < graph->count; v++) {
    if (mates[v] != NONE) continue;
    int32_t mate = v, strongest = 0, spare = heaviest - graph->weights[v];
    FOR_EDGES(k, graph, v) {
      int32_t u = graph->neighbours[k], strength = strengths ? strengths[k] : 1;
      if (mates[u] == NONE && strength > strongest && graph->weights[u] <= spare)
        mate = u, strongest = strength;
    }
    mates[v] = mate, mates[mate] = v, coarse_of[v] = coarse_of[mate] = pairs++;
  }
  return pairs;
}

// Fills the coarse graph, whose edges are as strong as those that they stand for.
static void contract(const Graph *fine, const int32_t *strengths, const int32_t *mates,
                     const int32_t *coarse_of, Graph *coarse, int32_t *sums, int32_t *places) {
  int32_t edges = 0;
  fill_indices(places, (size_t)coarse->count, NONE);
  for (int32_t v = 0; v < fine->count; v++) {
    if (mates[v] < v) continue;
    int32_t c = coarse_of[v], first = coarse->starts[c] = edges;
    coarse->weights[c] = 0;
    for (int32_t member = v;; member = mates[v]) {
      coarse->weights[c] += fine->weights[member];
      FOR_EDGES(k, fine, member) {
        int32_t u = coarse_of[fine->neighbours[k]];
        if (u == c) continue;
        bool is_new = places[u] < first;  // No branch: it could not be predicted.
        int32_t place = places[u] = is_new ? edges : places[u];
        coarse->neighbours[edges] = u, sums[edges] = 0, edges += is_new;
        sums[place] += strengths ? strengths[k] : 1;
      }
      if (member == mates[v]) break;
    }
  }
  coarse->starts[coarse->count] = edges;
}

static double separate_by_levels(const Graph *graph, const int32_t *strengths, int level, Room room,
                                 uint8_t *sides) {
  size_t count = (size_t)graph->count, edges = (size_t)graph->starts[count];
  Room rest = room;
  if (count > COARSEST && level < MOST_LEVELS &&
      room.left >= (WORKING_WORDS + 5) * count + 2 * edges + 64) {
    int32_t *coarse_of = take(&rest, count), *mates = take(&rest, count);
    Graph coarse = {.count = match(graph, strengths, mates, coarse_of)};
    if ((size_t)coarse.count < count - count / 16) {
      coarse.starts = take(&rest, (size_t)coarse.count + 1),
      coarse.weights = take(&rest, (size_t)coarse.count);
      uint8_t *coarse_sides = take_sides(&rest, coarse.count);
      coarse.neighbours = rest.at;
      int32_t *sums = rest.at + edges + 1;
      contract(graph, strengths, mates, coarse_of, &coarse, sums, sums + edges + 1);
      size_t coarse_edges = (size_t)coarse.starts[coarse.count];
      take(&rest, coarse_edges);
      sums = memmove(take(&rest, coarse_edges), sums, coarse_edges * sizeof(int32_t));
      separate_by_levels(&coarse, sums, level + 1, rest, coarse_sides);
      for (size_t v = 0; v < count; v++) sides[v] = coarse_sides[coarse_of[v]];
      return refine_separator(graph, room, sides);
    }
  }
  double cost = __builtin_inf();
  for (size_t k = 0; k < SEEDS; k++)
    try_seed(graph, (int32_t)((count - 1) / (SEEDS - 1) * k), room, sides, &cost);
  return cost;
}

void separate(const Graph *graph, Room room, uint8_t *sides) {
  int32_t *queue = room.at, count = graph->count, endless = INT32_MAX;
  memset(sides, SECOND_HALF, (size_t)count);
  int32_t reached = spread(graph, 0, &endless, sides, queue);
  if (reached < count) {  // Whole components make the halves, unless the second would stay empty.
    for (int32_t v = 0; v < count && reached < count / 2; v++) {
      if (sides[v] != SECOND_HALF) continue;
      int32_t more = spread(graph, v, &endless, sides, queue);
      if (more < count / 2) reached += more;
      else for (reached = count; more > 0;) sides[queue[--more]] = SEPARATOR;
    }
    if (reached < count) return;
    for (int32_t v = 0; v < count; v++) sides[v] = sides[v] == SEPARATOR ? SECOND_HALF : FIRST_HALF;
    return;
  }
  int32_t farthest = queue[count - 1];
  double cost = separate_by_levels(graph, NULL, 0, room, sides);
  try_seed(graph, farthest, room, sides, &cost);
}
