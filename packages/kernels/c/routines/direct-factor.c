// Runs the lanes of a factorization. A task cannot allocate, so a lane whose delayed pivots have used
// up its room stops, gets more, and goes on.
#include "../direct-factors.h"

typedef struct {
  Lane *lanes;
  Dense dense;
  // Bytes that may still be taken.
  double allowance;
} Factoring;

static void advance(Lane *lane, int32_t number) {
  const Plan *plan = lane->factors->plan;
  for (; lane->next < plan->count; lane->next++) {
    if (plan->nodes[lane->next].lane != number) continue;
    const Node *node = &plan->nodes[lane->next];
    if ((uint32_t)(node->first + node->own) > (uint32_t)lane->stops_at) return;
    if (!factor_front(lane, lane->next)) return;
    if (lane->next % 64 == 0) beat();
  }
}

static void advance_alone(void *context, size_t index, size_t thread) {
  const Factoring *factoring = context;
  Lane *lane = &factoring->lanes[index];
  lane->dense = on_thread(&factoring->dense, thread);
  if (lane->failed_at == NONE) advance(lane, (int32_t)index);
}

static bool give_room(Factoring *factoring, Lane *lane) {
  size_t bytes = size_plus(lane->wanted, lane->room_given ? lane->room_given / 2 : lane->wanted / 8);
  if ((factoring->allowance -= (double)(lane->room_given ? bytes : 0)) < 0) return false;
  lane->room = lend(&lane->factors->holding.memory, bytes, 1);
  lane->room_left = bytes, lane->room_given += bytes, lane->wanted = 0;
  return lane->room;
}

// Runs the lanes from `first` to before `past` to their ends. False if memory is short.
static bool complete(Factoring *factoring, int32_t first, int32_t past) {
  bool above = first == factoring->lanes->factors->plan->lanes;
  for (;;) {
    bool waiting = false;
    for (Lane *lane = factoring->lanes + first; lane < factoring->lanes + past; lane++) {
      if (lane->wanted == 0) continue;
      if (!give_room(factoring, lane)) return false;
      waiting = true;
    }
    if (!waiting) return true;
    if (above) advance(&factoring->lanes[first], first);
    else share_dense(&factoring->dense, factoring->dense.threads, (size_t)past, advance_alone, factoring);
  }
}

// What each lane needs if no pivot is delayed.
static void predict_rooms(const Factors *factors, Lane *lanes) {
  const Plan *plan = factors->plan;
  for (const Node *node = plan->nodes; node < plan->nodes + plan->count; node++) {
    Lane *lane = &lanes[node->lane];
    size_t needed, kept = front_bytes(lane, (size_t)node->own, (size_t)node->rest, &needed);
    lane->wanted = most(lane->wanted, size_plus(lane->room_left, needed));
    lane->room_left = size_plus(lane->room_left, kept);
  }
  for (int32_t k = 0; k <= plan->lanes; k++) lanes[k].room_left = 0;
}

static void gather_findings(const Lane *lanes, int32_t count, Findings *findings) {
  *findings = (Findings){.failed_at = NONE};
  for (const Lane *lane = lanes; lane < lanes + count; lane++) {
    findings->nulls += lane->nulls, findings->zeros += lane->zeros;
    if ((uint32_t)lane->failed_at < (uint32_t)findings->failed_at) findings->failed_at = lane->failed_at;
  }
}

Fault factor_fronts(Factors *factors, const Values *values, bool only_cholesky, double most_bytes,
                    const Context *context, Findings *findings) {
  const Plan *plan = factors->plan;
  bool single = factors->real_bytes == sizeof(float);
  size_t count = (size_t)plan->lanes;
  Loans passing = {0};
  Dense dense = {dense_kernels_of(context->kernels, single), context->runtime->pool, context->threads,
                 NULL};
  dense.workspace = reserve(&context->runtime->workspace, dense.threads, dense.kernels->workspace_bytes);
  Lane *lanes = lend(&passing, count + 1, sizeof(Lane));
  char **stacks = lend(&passing, count, sizeof(char *));
  factors->fronts = lend(&factors->holding.memory, (size_t)plan->count, sizeof(Front));
  passing.failed |= !dense.workspace || !factors->fronts;
  for (size_t k = 0; k <= count && !passing.failed; k++) {
    lanes[k] = (Lane){factors,
                      values,
                      front_kernels_of(context->kernels, single),
                      dense,
                      only_cholesky,
                      stacks,
                      .stops_at = NONE,
                      .failed_at = NONE};
    lanes[k].places =
        k < count ? lend_indices(&passing, (size_t)plan->pattern.rows.count) : lanes[0].places;
    if (k == count) break;
    uint64_t size = plan->stack_sizes[k];
    stacks[k] = lend(&passing, size < SIZE_MAX ? (size_t)size : SIZE_MAX, entry_bytes(factors));
  }
  Factoring factoring = {lanes, dense, most_bytes};
  bool fits = !passing.failed;
  if (fits) predict_rooms(factors, lanes);
  if (fits && (fits = complete(&factoring, 0, plan->lanes))) {
    gather_findings(lanes, plan->lanes, findings);
    // The fronts above stop where a lane has, so that any number of lanes meets the same first failure.
    lanes[count].stops_at = findings->failed_at;
    fits = complete(&factoring, plan->lanes, plan->lanes + 1);
    gather_findings(lanes, plan->lanes + 1, findings);
  }
  repay(&passing);
  if (!fits) return OUT_OF_MEMORY;
  for (int32_t f = 0; f < plan->count && findings->failed_at == NONE; f++) {
    factors->fronts[f].unknowns_at = factors->unknowns;
    factors->unknowns += front_columns(factors, f).rows,
        findings->delays += (size_t)factors->fronts[f].inherited;
  }
  return NULL;
}
