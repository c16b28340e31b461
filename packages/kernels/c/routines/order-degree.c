// Amestoy, Davis and Duff, "An approximate minimum degree ordering algorithm" (1996).
//
// An eliminated vertex becomes an element: the clique of its neighbours, kept as a list of them. A
// variable, which is a vertex still to be eliminated, lists its elements and then its variables.
#include <string.h>

#include "../ordering.h"

enum { ABSORBED = 0, BUCKETS_A_VERTEX = 4 };

typedef struct {
  int32_t start, length, elements;
  // Zero unless it is a variable, and negated while it is in the newest element.
  int32_t weight;
  // For an element, the weight of its variables.
  int32_t degree;
  // For an element, the stamp plus its weight outside the newest one; or ABSORBED.
  int32_t mark;
  // In its bucket. While it is in the newest element: the next of its hash, and that hash.
  int32_t next, previous;
} Vertex;

typedef struct {
  Vertex *vertices;
  int32_t count, eligible, weight_left, stamp, heaviest;
  // Lists only shrink or are appended. When `lists` is full, the live ones move to `spare`.
  int32_t *lists, *spare, used, capacity;
  int32_t *buckets, last_bucket, lowest;
  int32_t *by_hash;
  // Variables that were found alike form a ring.
  int32_t *ring;
  int32_t *order, ordered;
} Quotient;

static uint64_t list_capacity(uint64_t vertices, uint64_t edges) {
  return edges + edges / 2 + 2 * vertices;
}

uint64_t room_for_degrees(uint64_t vertices, uint64_t edges) {
  return (10 + BUCKETS_A_VERTEX) * vertices + 2 * list_capacity(vertices, edges) + 16;
}

static inline int32_t smaller(int32_t a, int32_t b) { return a < b ? a : b; }

static inline void enqueue(Quotient *q, int32_t v) {
  if (v >= q->eligible) return;
  Vertex *vertex = &q->vertices[v];
  int32_t bucket = smaller(vertex->degree, q->last_bucket);
  vertex->previous = NONE, vertex->next = q->buckets[bucket];
  if (vertex->next != NONE) q->vertices[vertex->next].previous = v;
  q->buckets[bucket] = v, q->lowest = smaller(q->lowest, bucket);
}

static inline void dequeue(Quotient *q, int32_t v) {
  if (v >= q->eligible) return;
  const Vertex *vertex = &q->vertices[v];
  if (vertex->next != NONE) q->vertices[vertex->next].previous = vertex->previous;
  if (vertex->previous != NONE) q->vertices[vertex->previous].next = vertex->next;
  else q->buckets[smaller(vertex->degree, q->last_bucket)] = vertex->next;
}

static void put_in_order(Quotient *q, int32_t v, int32_t weight) {
  int32_t member = v;
  do q->order[q->ordered++] = member;
  while ((member = q->ring[member]) != v);
  q->weight_left -= weight, q->vertices[v].weight = 0;
}

static void move_lists(Quotient *q) {
  int32_t *to = q->spare;
  q->used = 0;
  for (Vertex *vertex = q->vertices; vertex < q->vertices + q->count; vertex++) {
    if (vertex->mark == ABSORBED) continue;
    memcpy(to + q->used, q->lists + vertex->start, (size_t)vertex->length * sizeof(int32_t));
    vertex->start = q->used, q->used += vertex->length;
  }
  q->spare = q->lists, q->lists = to;
}

// Appends the variables of a list that the newest element lacks. Returns their weight.
static inline int32_t collect(Quotient *q, const int32_t *list, int32_t length) {
  int32_t weight = 0;
  for (int32_t k = 0; k < length; k++) {
    Vertex *vertex = &q->vertices[list[k]];
    if (vertex->weight <= 0) continue;
    weight += vertex->weight, vertex->weight = -vertex->weight;
    q->lists[q->used++] = list[k];
    dequeue(q, list[k]);
  }
  return weight;
}

static void form_element(Quotient *q, Vertex *pivot) {
  if (q->capacity - q->used < q->count) move_lists(q);
  const int32_t *list = q->lists + pivot->start;
  int32_t start = q->used, weight = 0;
  for (int32_t k = 0; k < pivot->elements; k++) {
    Vertex *element = &q->vertices[list[k]];
    if (element->mark != ABSORBED) weight += collect(q, q->lists + element->start, element->length);
    element->mark = ABSORBED;
  }
  weight += collect(q, list + pivot->elements, pivot->length - pivot->elements);
  pivot->start = start, pivot->length = q->used - start, pivot->degree = weight;
  if (weight > q->heaviest) q->heaviest = weight;
}

// Makes every mark stale, and leaves room for a stamp for each variable.
static void renew_stamp(Quotient *q) {
  if ((int64_t)q->stamp + 2 * (int64_t)q->heaviest + q->count + 2 < INT32_MAX) {
    q->stamp += q->heaviest + 1;
    return;
  }
  for (int32_t v = 0; v < q->count; v++) q->vertices[v].mark = q->vertices[v].mark != ABSORBED;
  q->stamp = 2;
}

static void weigh_outsides(Quotient *q, const int32_t *members, int32_t count) {
  int32_t stamp = q->stamp;
  for (int32_t m = 0; m < count; m++) {
    const Vertex *vertex = &q->vertices[members[m]];
    const int32_t *list = q->lists + vertex->start;
    for (int32_t k = 0, elements = vertex->elements, weight = vertex->weight; k < elements; k++) {
      Vertex *element = &q->vertices[list[k]];
      int32_t mark = element->mark, fresh = mark == ABSORBED ? -weight : stamp + element->degree;
      element->mark = (mark >= stamp ? mark : fresh) + weight;
    }
  }
}

// Drops from a member's list what the new element p covers, and bounds its degree outside p.
static void prune(Quotient *q, int32_t v, int32_t p, uint32_t hash_mask) {
  Vertex *vertex = &q->vertices[v];
  int32_t *list = q->lists + vertex->start, kept = 0, stamp = q->stamp;
  int64_t degree = 0;
  uint32_t hash = 0;
  for (int32_t k = 0, past = vertex->elements; k < past; k++) {
    int32_t e = list[k], outside = q->vertices[e].mark - stamp;
    if (outside > 0) degree += outside, hash += (uint32_t)e, list[kept++] = e;
    else q->vertices[e].mark = ABSORBED;
  }
  int32_t elements = kept;
  for (int32_t k = vertex->elements, past = vertex->length; k < past; k++) {
    int32_t u = list[k], weight = q->vertices[u].weight;
    if (weight > 0) degree += weight, hash += (uint32_t)u, list[kept++] = u;
  }
  if (kept == 0 && v < q->eligible) {  // It goes with p at no cost.
    q->vertices[p].degree += vertex->weight, vertex->mark = ABSORBED;
    return put_in_order(q, v, -vertex->weight);
  }
  // The list has lost p, or an element that p absorbed, so it has room.
  list[kept] = list[elements], list[elements] = list[0], list[0] = p;
  vertex->elements = elements + 1, vertex->length = kept + 1;
  if (degree < vertex->degree) vertex->degree = (int32_t)degree;
  if (v >= q->eligible) return;
  vertex->previous = (int32_t)(hash & hash_mask);
  vertex->next = q->by_hash[vertex->previous], q->by_hash[vertex->previous] = v;
}

static bool has_marked_list(const Quotient *q, const Vertex *vertex) {
  for (int32_t k = 1; k < vertex->length; k++)
    if (q->vertices[q->lists[vertex->start + k]].mark != q->stamp) return false;
  return true;
}

// Joins the variables of one hash that have the same list.
static void join_alike(Quotient *q, int32_t hash) {
  for (int32_t v = q->by_hash[hash]; v != NONE; v = q->vertices[v].next) {
    Vertex *vertex = &q->vertices[v];
    bool marked = false;
    for (int32_t *link = &vertex->next, u; (u = *link) != NONE;) {
      Vertex *other = &q->vertices[u];
      bool may_match = other->length == vertex->length && other->elements == vertex->elements;
      if (may_match && !marked) {
        marked = true, q->stamp++;
        for (int32_t k = 1; k < vertex->length; k++)
          q->vertices[q->lists[vertex->start + k]].mark = q->stamp;
      }
      if (!(may_match && has_marked_list(q, other))) {
        link = &other->next;
        continue;
      }
      vertex->weight += other->weight, other->weight = 0, other->mark = ABSORBED;
      int32_t after = q->ring[v];
      q->ring[v] = q->ring[u], q->ring[u] = after, *link = other->next;
    }
  }
  q->by_hash[hash] = NONE;
}

static void eliminate(Quotient *q, int32_t p) {
  Vertex *pivot = &q->vertices[p];
  dequeue(q, p);
  put_in_order(q, p, pivot->weight);
  form_element(q, pivot);
  int32_t *members = q->lists + pivot->start, count = pivot->length, kept = 0;
  uint32_t hashes = 1;  // Few, so that they stay in the cache.
  while (hashes < 4 * (uint64_t)count && 2 * hashes <= (uint32_t)q->count) hashes *= 2;
  renew_stamp(q);
  weigh_outsides(q, members, count);
  for (int32_t m = 0; m < count; m++) prune(q, members[m], p, hashes - 1);
  renew_stamp(q);
  for (int32_t m = 0; m < count; m++) {
    const Vertex *vertex = &q->vertices[members[m]];
    if (vertex->weight < 0 && members[m] < q->eligible) join_alike(q, vertex->previous);
  }
  for (int32_t m = 0; m < count; m++) {
    Vertex *vertex = &q->vertices[members[m]];
    if (vertex->weight == 0) continue;
    vertex->weight = -vertex->weight;
    vertex->degree =
        smaller(vertex->degree, q->weight_left - pivot->degree) + pivot->degree - vertex->weight;
    enqueue(q, members[kept++] = members[m]);
  }
  pivot->length = kept, q->used = pivot->start + kept;
}

void order_by_degree(const Graph *graph, int32_t eligible, Room room, int32_t *order) {
  size_t count = (size_t)graph->count, edges = (size_t)graph->starts[count];
  size_t capacity = least((size_t)list_capacity(count, edges), INT32_MAX);
  size_t buckets = least(BUCKETS_A_VERTEX * count + 1, INT32_MAX);
  Quotient q = {.count = graph->count, .eligible = eligible, .stamp = 2, .used = (int32_t)edges,
                .capacity = (int32_t)capacity, .last_bucket = (int32_t)buckets - 1, .order = order};
  q.vertices = (Vertex *)take(&room, count * (sizeof(Vertex) / sizeof(int32_t)));
  q.by_hash = take(&room, count), q.ring = take(&room, count), q.buckets = take(&room, buckets);
  q.lists = take(&room, capacity), q.spare = take(&room, capacity);
  memcpy(q.lists, graph->neighbours, edges * sizeof(int32_t));
  fill_indices(q.by_hash, count, NONE);
  fill_indices(q.buckets, buckets, NONE);
  for (int32_t v = 0; v < q.count; v++) {
    int32_t start = graph->starts[v], degree = 0;
    FOR_EDGES(k, graph, v) degree += graph->weights[graph->neighbours[k]];
    q.vertices[v] =
        (Vertex){start, graph->starts[v + 1] - start, 0, graph->weights[v], degree, 1, NONE, NONE};
    q.ring[v] = v, q.weight_left += graph->weights[v];
    enqueue(&q, v);
  }
  while (q.ordered < eligible) {
    while (q.buckets[q.lowest] == NONE) q.lowest++;
    eliminate(&q, q.buckets[q.lowest]);
    if (q.ordered % 256 == 0) beat();
  }
}
