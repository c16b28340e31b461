// From a matrix to its plan: group the unknowns, order the groups, and form the fronts.
#include <string.h>

#include "../direct-plan.h"
#include "../generated/routines.h"

// As in src/table/direct.ts.
typedef enum { CHEAPEST_ORDER, MINIMUM_DEGREE, NESTED_DISSECTION, GIVEN_ORDER } Ordering;

// Dissection is tried where the factorization takes this many multiply-adds for each word of the
// graph. It takes about as long as half of them, and often saves more.
static const double WORTH_DISSECTING = 3000;

static Fault copy_order(int32_t *order, Int32s given, size_t count, Loans *loans) {
  bool *seen = lend(loans, count, sizeof(bool));
  if (!seen) return OUT_OF_MEMORY;
  if (given.count != count) return "the order has the wrong length";
  memset(seen, false, count * sizeof(bool));
  for (size_t p = 0; p < count; p++) {
    order[p] = given.at[p];
    if ((uint32_t)order[p] >= count || seen[order[p]]) return "the order is no permutation";
    seen[order[p]] = true;
  }
  return NULL;
}

static Fault tree_by(Tree *tree, Ordering ordering, const Graph *graph, Int32s given,
                     const Context *context, Loans *loans) {
  int32_t *order = lend_indices(loans, (size_t)graph->count);
  if (!order) return OUT_OF_MEMORY;
  Fault fault = NULL;
  if (ordering == GIVEN_ORDER) fault = copy_order(order, given, (size_t)graph->count, loans);
  else if (!order_graph(graph, ordering == NESTED_DISSECTION, context->runtime->pool, context->threads,
                        order))
    fault = OUT_OF_MEMORY;
  return fault || grow_tree(tree, graph, order, loans) ? fault : OUT_OF_MEMORY;
}

static void predict(const Plan *plan, PlanFactorsCall *call) {
  double entries = 0, pivots = 0, work = 0, stacks = 0, largest = 0;
  for (const Node *node = plan->nodes; node < plan->nodes + plan->count; node++) {
    double own = node->own, panel = own * (own + node->rest);
    entries += panel - own * (own - 1) / 2, pivots += own * own, work += work_of(node);
    if (panel > largest) largest = panel;
  }
  for (int32_t lane = 0; lane < plan->lanes; lane++) stacks += (double)plan->stack_sizes[lane];
  double n = plan->pattern.rows.count;
  bool unsymmetric = call->symmetry == UNSYMMETRIC;
  call->entries = unsymmetric ? 2 * entries - n : entries;
  call->work = unsymmetric ? 2 * work : work;
  call->stored = stacks + (unsymmetric ? call->entries + n : entries + pivots / 2 + 3 * n + largest);
}

// Large entries must be brought to the diagonal first if the pattern is far from symmetric, or if
// partners do not make up for the small ones.
static bool wants_matching(const Values *values, const Groups *groups) {
  const Pattern *pattern = values->pattern;
  if (values->symmetry != UNSYMMETRIC || groups->weak == 0) return false;
  return (size_t)pattern->rows.starts[pattern->rows.count] > pattern->given + pattern->given / 4 ||
         groups->unpaired > groups->weak / 4;
}

static Fault analyse(Plan *plan, PlanFactorsCall *call, const Context *context, Loans *loans) {
  Fault fault =
      read_pattern(&plan->pattern, call->indptr, call->indices, call->matching, &plan->holding.memory);
  if (fault) return fault;
  if (call->values.count / call->planes < plan->pattern.given) return "data is shorter than indptr says";
  Values values;
  Groups groups;
  read_values(&values, &plan->pattern, call->values.at, call->planes, loans);
  if (!loans->failed) find_groups(&groups, &values, call->ordering != GIVEN_ORDER, context, loans);
  if (loans->failed) return OUT_OF_MEMORY;
  call->symmetry = values.symmetry;
  if ((call->wants_matching = call->may_match && wants_matching(&values, &groups))) return NULL;

  const Graph *graph = &groups.graph;
  Tree tree, dissected;
  call->chosen = call->ordering == CHEAPEST_ORDER ? MINIMUM_DEGREE : call->ordering;
  if ((fault = tree_by(&tree, (Ordering)call->chosen, graph, call->order, context, loans))) return fault;
  double work =
      tree.work * (double)(call->planes * call->planes) * (values.symmetry == UNSYMMETRIC ? 2 : 1);
  if (call->ordering == CHEAPEST_ORDER &&
      work > WORTH_DISSECTING * (graph->starts[graph->count] + 4.0 * graph->count)) {
    if ((fault = tree_by(&dissected, NESTED_DISSECTION, graph, call->order, context, loans)))
      return fault;
    if (dissected.work < tree.work) tree = dissected, call->chosen = NESTED_DISSECTION;
  }
  plan_fronts(plan, &groups, &tree);
  if (!plan->holding.memory.failed) plan_lanes(plan, context->threads);
  if (plan->holding.memory.failed) return OUT_OF_MEMORY;
  predict(plan, call);
  return NULL;
}

Fault plan_factors(const Context *context, PlanFactorsCall *call) {
  if (call->planes < 1 || call->planes > 2 || call->ordering > GIVEN_ORDER) return "the form is unknown";
  Plan *plan = hold(&context->runtime->holdings, HELD_PLAN, sizeof(Plan), NULL);
  if (!plan) return OUT_OF_MEMORY;
  Loans passing = {0};
  Fault fault = analyse(plan, call, context, &passing);
  repay(&passing);
  call->plan = plan->holding.id;
  if (fault || call->wants_matching) drop_holding(&context->runtime->holdings, &plan->holding);
  return fault;
}
