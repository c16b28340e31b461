// The first pass of Ruge and Stüben, "Algebraic multigrid", 1987: the point on which most others depend
// becomes coarse, and those become fine.
#include "../compressed-rows.h"

enum { NONE = -1, FINE = -1, UNDECIDED = -2, MOST_WORTH = 1023 };

typedef struct {
  // The coarse number, FINE or UNDECIDED.
  int32_t state;
  // Undecided points of equal worth are in one list.
  int32_t worth, next, previous;
} Point;

typedef struct {
  Point *points;
  int32_t first[MOST_WORTH + 1], last[MOST_WORTH + 1], highest;
} Lists;

// At the end, so that the coarse points spread evenly from the first.
static void enlist(Lists *lists, int32_t i, int32_t worth) {
  worth = worth < 0 ? 0 : worth > MOST_WORTH ? MOST_WORTH : worth;
  int32_t last = lists->last[worth];
  lists->points[i] = (Point){UNDECIDED, worth, NONE, last};
  *(last == NONE ? &lists->first[worth] : &lists->points[last].next) = lists->last[worth] = i;
  if (worth > lists->highest) lists->highest = worth;
}

static void decide(Lists *lists, size_t i, int32_t state) {
  Point *points = lists->points, point = points[i];
  *(point.previous == NONE ? &lists->first[point.worth] : &points[point.previous].next) = point.next;
  *(point.next == NONE ? &lists->last[point.worth] : &points[point.next].previous) = point.previous;
  points[i].state = state;
}

// Changes the worth of the undecided points on which point i depends.
static void revalue(Lists *lists, const Compressed *S, size_t i, int32_t change) {
  FOR_EACH_ENTRY(k, S, i) {
    size_t j = column_of(S, k);
    if (S->values[k] == 0 || lists->points[j].state != UNDECIDED) continue;
    decide(lists, j, UNDECIDED);
    enlist(lists, (int32_t)j, lists->points[j].worth + change);
  }
}

static size_t split(Lists *lists, const Compressed *S, const Compressed *turned) {
  for (size_t worth = 0; worth <= MOST_WORTH; worth++) lists->first[worth] = lists->last[worth] = NONE;
  for (size_t i = 0; i < S->rows; i++) {
    bool depends = false;
    FOR_EACH_ENTRY(k, S, i) depends |= S->values[k] != 0 && column_of(S, k) != i;
    Range dependents = row_of(turned, i);
    if (depends) enlist(lists, (int32_t)i, (int32_t)least(dependents.past - dependents.first, MOST_WORTH));
    else lists->points[i].state = FINE;
  }
  int32_t count = 0;
  while (lists->highest >= 0) {
    if (lists->first[lists->highest] == NONE) {
      lists->highest--;
      continue;
    }
    size_t i = (size_t)lists->first[lists->highest];
    decide(lists, i, 0);
    FOR_EACH_ENTRY(k, turned, i) {
      size_t j = column_of(turned, k);
      if (lists->points[j].state != UNDECIDED) continue;
      decide(lists, j, FINE);
      revalue(lists, S, j, 1);
    }
    revalue(lists, S, i, -1);
  }
  for (size_t i = 0; i < S->rows; i++)
    if (lists->points[i].state >= 0) lists->points[i].state = count++;
  return (size_t)count;
}

Fault split_points(const Context *context, SplitPointsCall *call) {
  Compressed S = square(call->indptr, call->indices, call->values, 1);
  Float64s unread = {NULL, call->turned_indices.count};
  Compressed turned = square(call->turned_indptr, call->turned_indices, unread, 1);
  size_t room = least(call->product_indices.count, call->product_values.count), next = 0;
  if (turned.rows != S.rows || call->product_indptr.count <= S.rows) return MISFIT;
  Lists lists = {.points = reserve(&context->runtime->workspace, S.rows, sizeof(Point))};
  if (!lists.points) return OUT_OF_MEMORY;
  call->count = (double)split(&lists, &S, &turned);

  int32_t *columns = call->product_indices.at;
  double *weights = call->product_values.at;
  call->product_indptr.at[0] = 0;
  for (size_t i = 0; i < S.rows; i++) {
    size_t first = next;
    double all = 0, coarse = 0;
    bool is_coarse = lists.points[i].state >= 0;
    if (is_coarse && next < room) columns[next] = lists.points[i].state, weights[next++] = 1;
    FOR_EACH_ENTRY(k, &S, i) {
      size_t j = column_of(&S, k);
      if (is_coarse) call->values.at[k] = 0;
      if (j == i || S.values[k] == 0) continue;
      all += S.values[k];
      if (lists.points[j].state < 0 || next == room) continue;
      columns[next] = lists.points[j].state, coarse += weights[next++] = S.values[k];
    }
    for (size_t k = first; coarse != 0 && k < next; k++) weights[k] *= all / coarse;
    call->product_indptr.at[i + 1] = (int32_t)next;
  }
  return NULL;
}
