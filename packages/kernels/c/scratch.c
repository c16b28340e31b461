// What the steps borrow. It is set aside before the threads start, so that none can fail midway.
#include "program.h"

// No instruction set has larger vectors, or more of them in a strip.
enum { WIDEST_VECTOR = 64, LARGEST_STRIP = 4 * WIDEST_VECTOR };

// As `borrow_tile` pads it.
static size_t tile_bytes(size_t rows, size_t cols) {
  return size_times(size_times(rows + 2 * CACHE_LINE / sizeof(float), sizeof(double)), cols);
}

static void need(size_t bytes[USES], Use use, size_t wanted) {
  bytes[use] = most(bytes[use], whole_lines(wanted));
}

static void size_step(const Step *step, size_t parts, size_t bytes[USES]) {
  size_t cols = step->Y.cols;
  if (step->M.at) need(bytes, FOR_STRIP, size_times(LARGEST_STRIP, most(cols, step->X.cols)));
  if (step->M.at && !CAN_PREFETCH) need(bytes, FOR_STRIP, tile_bytes(SEGMENT, cols));
  if (step->types == WIDENING || STEP_RULES[step->code].in_float64) {
    need(bytes, FOR_WIDE_Y, step->types == DOUBLE ? 0 : tile_bytes(SEGMENT, cols));
    need(bytes, FOR_WIDE_X, step->types == DOUBLE ? 0 : tile_bytes(SEGMENT, step->X.cols));
  }
  if (STEP_RULES[step->code].operand == OPERAND_SKETCH) {
    need(bytes, FOR_STEP, tile_bytes(SEGMENT, WIDEST_VECTOR / sizeof(double)));
    need(bytes, FOR_WEIGHTS, size_times(step->sketch.size, sizeof(uint32_t)));
  }
  if (STEP_RULES[step->code].operand != OPERAND_LEAF_TRIANGLES) return;
  size_t n = 0;
  for (size_t k = 0; k < parts; k++) n = most(n, (step->stack[k + 1] - step->stack[k]) * step->planes);
  need(bytes, FOR_STEP, tile_bytes(n, n + 1));
  need(bytes, FOR_SUMS, tile_bytes(n, cols));
  need(bytes, FOR_WEIGHTS, tile_bytes(n, 2 * cols));
}

void size_scratch(const Program *program, size_t bytes[USES]) {
  for (Use use = 0; use < USES; use++) bytes[use] = 0;
  for (size_t k = 0; k < program->step_count; k++)
    size_step(&program->steps[k], program->parts, bytes);
}
