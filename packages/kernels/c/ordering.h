// Orders of elimination that keep the fill low. None depends on the threads.
#pragma once
#include "holdings.h"
#include "pool.h"

enum { NONE = -1 };

// Each edge is listed at both ends, and there are no loops. A vertex stands for `weights` unknowns.
typedef struct {
  int32_t count;
  int32_t *starts, *neighbours, *weights;
} Graph;

#define FOR_EDGES(k, graph, v) \
  for (int32_t k = (graph)->starts[v], past_##k = (graph)->starts[(v) + 1]; k < past_##k; k++)

// What a task may use in place of allocations. Passed by value, it is free again after the call.
typedef struct {
  int32_t *at;
  size_t left;
} Room;

static inline int32_t *take(Room *room, size_t count) {
  count += count % 2;  // Keeps 64-bit words aligned.
  if (count > room->left) __builtin_trap();
  room->at += count, room->left -= count;
  return room->at - count;
}

// Lists the first `eligible` vertices by approximate minimum degree. The others only count as
// neighbours.
void order_by_degree(const Graph *, int32_t eligible, Room, int32_t *order);
uint64_t room_for_degrees(uint64_t vertices, uint64_t edges);

// No edge joins the two halves.
typedef enum { FIRST_HALF, SECOND_HALF, SEPARATOR } Side;

// Gives each vertex a `Side`.
void separate(const Graph *, Room, uint8_t *sides);
uint64_t room_for_separator(uint64_t vertices, uint64_t edges);

// Moves the separator to where it is lighter and the halves more equal. Returns its cost there.
double refine_separator(const Graph *, Room, uint8_t *sides);

// Lists all vertices, with those of very many neighbours last. False if memory is short.
bool order_graph(const Graph *, bool dissects, Pool *, size_t threads, int32_t *order);

// The elimination tree of an order, in whose positions it is numbered. Subtrees are contiguous.
typedef struct {
  int32_t *order, *position, *parent;
  // The unknowns in the rows of L below each vertex.
  int32_t *below;
  // The multiply-adds of a symmetric factorization.
  double work;
} Tree;

// It rearranges `order` without changing the fill, and keeps it.
bool grow_tree(Tree *, const Graph *, int32_t *order, Loans *);
