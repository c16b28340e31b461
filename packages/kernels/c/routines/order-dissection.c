// Nested dissection (George, "Nested dissection of a regular finite element mesh", 1973). A part is a
// range of the order. Small ones go by minimum degree, with the separators around them as neighbours
// (Pellegrini, Roman and Amestoy, "Hybridizing nested dissection and halo approximate minimum degree
// for efficient sparse matrix ordering", 2000). Minimum degree alone is the case of one part.
#include <string.h>

#include "../ordering.h"

enum { LEAST_LEAF = 100, MOST_LEAVES = 128, MOST_ROUNDS = 40 };

typedef struct {
  int32_t from, to;
  bool is_leaf;
  size_t room;
} Part;

// The parts of a round touch only through separators, which no longer move. So they are tasks.
typedef struct {
  const Graph *graph;
  int32_t *order, *position;
  // Later positions hold the vertices that were set aside.
  int32_t sparse;
  Part *parts, *halves;
  int32_t *workspace;
  size_t room_a_thread;
} Dissection;

static size_t edges_of(const Dissection *d, Part part) {
  size_t edges = 0;
  for (int32_t p = part.from; p < part.to; p++)
    edges += (size_t)(d->graph->starts[d->order[p] + 1] - d->graph->starts[d->order[p]]);
  return edges;
}

// The most vertices around a part that count as its neighbours.
static size_t halo_of(const Dissection *d, Part part, size_t edges) {
  return part.is_leaf ? least(edges, (size_t)(d->sparse - (part.to - part.from))) : 0;
}

static size_t room_for(const Dissection *d, Part part) {
  uint64_t edges = edges_of(d, part), halo = halo_of(d, part, (size_t)edges);
  uint64_t count = (uint64_t)(part.to - part.from) + halo;
  if (halo > 0) edges *= 2;
  uint64_t room = 4 * count + 4 * halo + edges + 32;
  room += part.is_leaf ? room_for_degrees(count, edges) : room_for_separator(count, edges);
  return room < SIZE_MAX / 8 && edges + count < INT32_MAX ? round_up((size_t)room, 16) : SIZE_MAX / 8;
}

// Lists the edges of the halo, which are those of the first `inner` vertices in reverse.
static void mirror_halo(Graph *local, int32_t inner) {
  int32_t *starts = local->starts, edges = starts[inner];
  fill_indices(starts + inner + 1, (size_t)(local->count - inner), 0);
  for (int32_t k = 0; k < edges; k++)
    if (local->neighbours[k] >= inner) starts[local->neighbours[k] + 1]++;
  for (int32_t v = inner, sum = edges, own; v < local->count; v++)
    own = starts[v + 1], starts[v + 1] = sum, sum += own;
  for (int32_t v = 0; v < inner; v++)
    FOR_EDGES(k, local, v) if (local->neighbours[k] >= inner)
      local->neighbours[starts[local->neighbours[k] + 1]++] = v;
}

// The part's own graph, followed by its halo.
static Graph extract(const Dissection *d, Part part, Room *room) {
  size_t bound = edges_of(d, part), halo = halo_of(d, part, bound), slots = 2 * halo;
  int32_t inner = part.to - part.from, edges = 0;
  Graph local = {.count = inner};
  local.starts = take(room, (size_t)inner + halo + 1), local.weights = take(room, (size_t)inner + halo);
  local.neighbours = take(room, halo > 0 ? 2 * bound : bound);
  int32_t *keys = take(room, slots), *numbers = take(room, slots);
  fill_indices(keys, slots, NONE);
  for (int32_t v = 0; v < inner; v++) {
    local.starts[v] = edges, local.weights[v] = d->graph->weights[d->order[part.from + v]];
    FOR_EDGES(k, d->graph, d->order[part.from + v]) {
      int32_t u = d->graph->neighbours[k], p = d->position[u];
      if (p >= part.from && p < part.to) local.neighbours[edges++] = p - part.from;
      else if (halo > 0 && p < d->sparse) {
        size_t slot = (size_t)((uint64_t)((uint32_t)u * 0x9E3779B1u) * slots >> 32);
        while (keys[slot] != u && keys[slot] != NONE) slot = slot + 1 < slots ? slot + 1 : 0;
        if (keys[slot] == NONE)
          keys[slot] = u, local.weights[numbers[slot] = local.count++] = d->graph->weights[u];
        local.neighbours[edges++] = numbers[slot];
      }
    }
  }
  local.starts[inner] = edges;
  if (local.count > inner) mirror_halo(&local, inner);
  return local;
}

static void order_part(void *context, size_t index, size_t thread) {
  const Dissection *d = context;
  Part part = d->parts[index], *halves = d->halves + 2 * index;
  Room room = {d->workspace + thread * d->room_a_thread, part.room};
  int32_t count = part.to - part.from, *moved = take(&room, (size_t)count);
  Graph local = extract(d, part, &room);
  halves[0] = halves[1] = (Part){0};
  if (part.is_leaf) order_by_degree(&local, count, room, moved);
  else {
    uint8_t *sides = (uint8_t *)take(&room, (size_t)count / 4 + 1);
    separate(&local, room, sides);
    for (int32_t side = FIRST_HALF, placed = 0; side <= SEPARATOR; side++) {
      int32_t from = part.from + placed;
      for (int32_t v = 0; v < count; v++)
        if (sides[v] == side) moved[placed++] = v;
      if (side < SEPARATOR) halves[side] = (Part){.from = from, .to = part.from + placed};
    }
    // Without two halves there is no separator worth the name.
    if (halves[0].from == halves[0].to || halves[1].from == halves[1].to)
      halves[0] = (Part){part.from, part.to, true, 0}, halves[1] = (Part){0};
  }
  for (int32_t v = 0; v < count; v++) moved[v] = d->order[part.from + moved[v]];
  for (int32_t v = 0; v < count; v++) d->order[d->position[moved[v]] = part.from + v] = moved[v];
}

// A vertex with very many neighbours would be met at nearly every step, and comes last anyway.
static void set_dense_aside(Dissection *d) {
  const Graph *graph = d->graph;
  double most_neighbours = 16 + 10 * __builtin_sqrt(graph->count);
  int32_t last = graph->count;
  for (int32_t v = 0; v < graph->count; v++) {
    bool is_dense = graph->starts[v + 1] - graph->starts[v] > most_neighbours;
    d->order[d->position[v] = is_dense ? --last : d->sparse++] = v;
  }
}

bool order_graph(const Graph *graph, bool dissects, Pool *pool, size_t threads, int32_t *order) {
  Loans loans = {0};
  Buffer workspace = {0};
  Dissection d = {.graph = graph, .order = order, .position = lend_indices(&loans, (size_t)graph->count)};
  if (loans.failed) return false;
  set_dense_aside(&d);
  int32_t leaf = dissects ? (int32_t)most(LEAST_LEAF, (size_t)d.sparse / MOST_LEAVES) : d.sparse;
  Part whole = {.to = d.sparse};
  d.parts = &whole;
  for (size_t round = 0, count = d.sparse > 0; count > 0; round++) {
    d.room_a_thread = 0;
    for (Part *part = d.parts; part < d.parts + count; part++) {
      part->is_leaf |= part->to - part->from <= leaf || round == MOST_ROUNDS;
      d.room_a_thread = most(d.room_a_thread, part->room = room_for(&d, *part));
    }
    // Threads may use what the first round needed, and half as much again.
    size_t bytes = d.room_a_thread * sizeof(int32_t);
    if (bytes > workspace.bytes)
      d.workspace = reserve(&workspace, dissects ? bytes + bytes / 2 : bytes, 1);
    d.halves = lend(&loans, 2 * count, sizeof(Part));
    if ((loans.failed |= !d.workspace)) break;
    share(pool, least(threads, workspace.bytes / bytes), (uint32_t)count, order_part, &d);
    size_t halves = 2 * count;
    d.parts = d.halves, count = 0;
    for (size_t k = 0; k < halves; k++)
      if (d.halves[k].from < d.halves[k].to) d.parts[count++] = d.halves[k];
  }
  bool done = !loans.failed;
  repay(&loans), release_above(&workspace, 0);
  return done;
}
