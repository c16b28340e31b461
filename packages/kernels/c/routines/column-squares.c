#include "../generated/routines.h"
#include "../sparse-layout.h"

enum { HALVES = 2 };

typedef struct {
  const AddColumnSquaresCall *call;
  bool has_bad_index[HALVES];
} Squaring;

static void add_half(void *context, size_t half, size_t thread) {
  (void)thread;
  Squaring *squaring = context;
  AddColumnSquaresCall call = *squaring->call;
  size_t cols = call.sums.count / HALVES, middle = call.indices.count / HALVES;
  double *sums = call.sums.at + half * cols;
  const volatile int32_t *indices = call.indices.at;
  for (size_t k = half * middle; k < (half ? call.indices.count : middle); k++) {
    size_t column = (uint32_t)indices[k];
    if (column >= cols) {
      squaring->has_bad_index[half] = true;
      return;
    }
    const double *value = call.values.at + k * call.planes;
    sums[column] += value[0] * value[0] + (call.planes == 2 ? value[1] * value[1] : 0);
  }
}

Fault add_column_squares(const Context *context, AddColumnSquaresCall *call) {
  if (call->planes < 1 || call->values.count / call->planes < call->indices.count)
    return "the values are fewer than the indices";
  Squaring squaring = {call, {false, false}};
  share(context->runtime->pool, context->threads, HALVES, add_half, &squaring);
  return squaring.has_bad_index[0] || squaring.has_bad_index[1] ? BAD_INDEX : NULL;
}
