// Improves a separator by moving its vertices into one half, which pulls their neighbours out of the
// other. A pass goes on through worse states, and returns to the best (Fiduccia and Mattheyses, "A
// linear-time heuristic for improving network partitions", 1982).
#include "../ordering.h"

enum { MOST_PASSES = 8, MOST_IDLE_MOVES = 100 };

// Of equal gains, the latest comes first: the front then advances in one place.
typedef struct {
  int32_t gain, vertex;
  uint32_t time;
} Move;

typedef struct {
  const Graph *graph;
  uint8_t *sides;
  int32_t weights[3];
  // The separator's vertices, with the best move on top.
  Move *heap;
  int32_t *places, size;
  uint32_t time;
  // The vertices that have changed sides in this pass, in turn.
  int32_t *changes, changed;
} Refinement;

static inline bool precedes(Move a, Move b) {
  return (int64_t)a.gain * 0x100000000 + a.time > (int64_t)b.gain * 0x100000000 + b.time;
}

static inline void put(Refinement *r, int32_t place, Move move) {
  r->heap[place] = move, r->places[move.vertex] = place;
}

static inline void promote(Refinement *r, int32_t place, int32_t v, int32_t gain) {
  Move move = {gain, v, r->time++};
  for (; place > 0 && precedes(move, r->heap[(place - 1) / 2]); place = (place - 1) / 2)
    put(r, place, r->heap[(place - 1) / 2]);
  put(r, place, move);
}

static int32_t take_best(Refinement *r) {
  int32_t best = r->heap[0].vertex, place = 0;
  Move last = r->heap[--r->size];
  for (int32_t child; (child = 2 * place + 1) < r->size; place = child) {
    child += child + 1 < r->size && precedes(r->heap[child + 1], r->heap[child]);
    if (!precedes(r->heap[child], last)) break;
    put(r, place, r->heap[child]);
  }
  put(r, place, last);
  return best;
}

static inline void set_side(Refinement *r, int32_t v, Side side) {
  r->weights[r->sides[v]] -= r->graph->weights[v], r->weights[side] += r->graph->weights[v];
  r->sides[v] = (uint8_t)side;
}

// The separator's weight, which counts for more the less the halves are alike.
static double cost_of(const int32_t weights[3]) {
  double all = (double)weights[0] + weights[1] + weights[2];
  return (weights[SEPARATOR] + 0.5) * all * all / (4 * (weights[0] + 1e-3) * (weights[1] + 1e-3));
}

static void pull(Refinement *r, int32_t v, Side from) {
  const Graph *graph = r->graph;
  int32_t weight = graph->weights[v], gain = weight;
  set_side(r, r->changes[r->changed++] = v, SEPARATOR);
  FOR_EDGES(k, graph, v) {
    int32_t u = graph->neighbours[k];
    gain -= r->sides[u] == from ? graph->weights[u] : 0;
    if (r->sides[u] == SEPARATOR) promote(r, r->places[u], u, r->heap[r->places[u]].gain + weight);
  }
  promote(r, r->size++, v, gain);
}

static bool improves_towards(Refinement *r, Side to) {
  const Graph *graph = r->graph;
  Side from = to == FIRST_HALF ? SECOND_HALF : FIRST_HALF;
  r->size = r->changed = 0, r->time = 0;
  for (int32_t v = 0; v < graph->count; v++) {
    if (r->sides[v] != SEPARATOR) continue;
    int32_t gain = graph->weights[v];
    FOR_EDGES(k, graph, v) {
      int32_t u = graph->neighbours[k];
      gain -= r->sides[u] == from ? graph->weights[u] : 0;
    }
    promote(r, r->size++, v, gain);
  }
  double best = cost_of(r->weights);
  int32_t kept = 0, patience = (int32_t)least(2 * (size_t)r->size, MOST_IDLE_MOVES);
  for (int32_t idle = 0; r->size > 0 && idle < patience; idle++) {
    int32_t v = take_best(r);
    set_side(r, r->changes[r->changed++] = v, to);
    FOR_EDGES (k, graph, v)
      if (r->sides[graph->neighbours[k]] == from) pull(r, graph->neighbours[k], from);
    double cost = cost_of(r->weights);
    if (cost < best) best = cost, kept = r->changed, idle = -1;
    else if (cost > 1.3 * best) break;
  }
  while (r->changed > kept) {
    int32_t v = r->changes[--r->changed];
    set_side(r, v, r->sides[v] == to ? SEPARATOR : from);
  }
  return kept > 0;
}

double refine_separator(const Graph *graph, Room room, uint8_t *sides) {
  size_t count = (size_t)graph->count;
  Refinement r = {.graph = graph, .sides = sides};
  r.heap = (Move *)take(&room, 3 * count), r.places = take(&room, count),
  r.changes = take(&room, 2 * count);
  for (size_t v = 0; v < count; v++) r.weights[sides[v]] += graph->weights[v];
  int lighter = r.weights[SECOND_HALF] < r.weights[FIRST_HALF];
  for (int pass = 0; pass < MOST_PASSES; pass++)
    if (!improves_towards(&r, (Side)((lighter + pass) % 2)) && pass > 0) break;
  beat();
  return cost_of(r.weights);
}
