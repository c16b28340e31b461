// The border of the sparse factors. They and their plans lie in the kernels' own memory.
#include "../direct-factors.h"
#include "../generated/routines.h"

// As in src/table/direct.ts.
enum { FACTORED, OTHER_PATTERN, NOT_FINITE, NOT_HERMITIAN, EMPTY_ROW, EMPTY_COLUMN, PIVOT_FAILED };

// A negative definite matrix has Cholesky factors too, once it is negated.
static bool has_negative_diagonal(const Values *values) {
  for (int32_t i = 0; i < values->pattern->rows.count; i++) {
    const double *entry = diagonal_entry(values, i);
    if (!(entry && *entry < 0)) return false;
  }
  return true;
}

static Fault factor(Factors *factors, FactorSparseCall *call, const Context *context, Loans *passing) {
  const Plan *plan = factors->plan;
  Values values;
  read_values(&values, &plan->pattern, call->values.at, call->planes, passing);
  if (passing->failed) return OUT_OF_MEMORY;
  bool finite = equilibrate(&values, context, &factors->holding.memory);
  if (factors->holding.memory.failed) return OUT_OF_MEMORY;
  call->symmetry = factors->symmetry = values.symmetry;
  if (!finite) call->verdict = NOT_FINITE;
  else if (call->cholesky && (values.symmetry != HERMITIAN || plan->pattern.matching))
    call->verdict = NOT_HERMITIAN;
  else if (call->refuses_empty && values.empty_row != NONE)
    call->verdict = EMPTY_ROW, call->row = values.empty_row;
  else if (call->refuses_empty && values.empty_column != NONE) {
    call->verdict = EMPTY_COLUMN;
    call->row =
        plan->pattern.matching ? plan->pattern.matching[values.empty_column] : values.empty_column;
  }
  if (call->verdict != FACTORED) return NULL;

  factors->real_bytes = call->single ? sizeof(float) : sizeof(double), factors->parts = call->planes;
  factors->row_scales = values.row_scales, factors->column_scales = values.column_scales;
  factors->sign = !call->cholesky && has_negative_diagonal(&values) ? -1 : 1;
  Findings findings;
  Fault fault = factor_fronts(factors, &values, call->cholesky, call->spare_bytes, context, &findings);
  if (fault) return fault;
  call->nulls = findings.nulls, call->zeros = findings.zeros, call->delays = findings.delays;
  if (findings.failed_at != NONE)
    call->verdict = PIVOT_FAILED, call->row = plan->order[findings.failed_at];
  return NULL;
}

Fault factor_sparse(const Context *context, FactorSparseCall *call) {
  Holdings *holdings = &context->runtime->holdings;
  Plan *plan = find_holding(holdings, HELD_PLAN, call->plan);
  if (!plan) return "no plan has this number";
  if (call->planes < 1 || call->planes > 2) return "the form is unknown";
  call->verdict = has_pattern(&plan->pattern, call->indptr, call->indices) ? FACTORED : OTHER_PATTERN;
  if (call->verdict != FACTORED) return NULL;
  if (call->values.count / call->planes < plan->pattern.given) return "data is shorter than indptr says";
  Factors *factors = hold(holdings, HELD_FACTORS, sizeof(Factors), &plan->holding);
  if (!factors) return OUT_OF_MEMORY;
  factors->plan = plan, call->factors = factors->holding.id;
  Loans passing = {0};
  Fault fault = factor(factors, call, context, &passing);
  repay(&passing);
  if (fault || call->verdict != FACTORED) drop_holding(holdings, &factors->holding);
  return fault;
}

static bool view_operand(Operand *operand, Array array, const Factors *factors, size_t cols,
                         size_t stride) {
  size_t bytes = array.entries == FLOAT32_ENTRIES ? sizeof(float) : sizeof(double);
  size_t rows = (size_t)factors->plan->pattern.rows.count;
  if (stride < rows ||
      size_plus(size_times(size_times(cols, factors->parts) - 1, stride), rows) > array.bytes / bytes)
    return false;
  ptrdiff_t plane = (ptrdiff_t)(stride * bytes), parts = (ptrdiff_t)factors->parts;
  *operand = (Operand){
      {array.at, rows, cols, (ptrdiff_t)bytes, parts * plane, (parts - 1) * plane, false}, bytes};
  return true;
}

Fault solve_factored(const Context *context, SolveFactoredCall *call) {
  const Factors *factors = find_holding(&context->runtime->holdings, HELD_FACTORS, call->factors);
  if (!factors) return "no factors have this number";
  if (call->cols == 0) return NULL;
  Operand X, Y;
  if (!view_operand(&X, call->x, factors, call->cols, call->x_stride) ||
      !view_operand(&Y, call->y, factors, call->cols, call->y_stride))
    return "the columns do not fit their array";
  return solve_fronts(factors, X, Y, context);
}

Fault free_held(const Context *context, FreeHeldCall *call) {
  Holdings *holdings = &context->runtime->holdings;
  Holding *held = find_holding(holdings, HELD_PLAN, call->held);
  if (!held) held = find_holding(holdings, HELD_FACTORS, call->held);
  if (held) drop_holding(holdings, held);
  return held ? NULL : "no plan or factors have this number";
}
