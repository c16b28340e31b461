// The border of the steps. src/program.ts writes the words in the order in which they are read here,
// and the table says what each step must have.
#include "program.h"

static const size_t MOST_ROWS = SIZE_MAX >> (sizeof(size_t) == 8 ? 24 : 1), MOST_COLS = INT32_MAX;
// Bounds the depth of the interpreter's recursion.
static const size_t MOST_STAGES = 256;

typedef struct {
  Reader *reader;
  Program *program;
  Array small;
  Arrays tall;
  const Shelf *matrices;
} Border;

static const char OUT_OF_RANGE[] = "a size or a position is out of range";

static size_t read_size(Border *border, size_t lowest, size_t highest) {
  return read_whole(border->reader, lowest, highest, OUT_OF_RANGE);
}

static bool expect(Border *border, bool holds, Fault otherwise) {
  return require(border->reader, holds, otherwise);
}

// The array must have all of `shape` at this offset in bytes.
static Columns place(Border *border, Array array, size_t offset, Columns shape) {
  if (!expect(border, offset <= array.bytes, OUT_OF_RANGE)) return (Columns){0};
  size_t room = (array.bytes - offset) / shape.entry_bytes;
  bool empty = shape.rows == 0 || shape.cols == 0;
  bool fits = empty || (shape.rows <= room && shape.rows <= shape.stride &&
                        shape.cols - 1 <= (room - shape.rows) / shape.stride);
  expect(border, fits, "a matrix does not fit its array");
  shape.at = (void *)((uintptr_t)array.at + offset);
  expect(border, (uintptr_t)shape.at % shape.entry_bytes == 0, "a matrix is misaligned");
  return shape;
}

static Columns read_tall(Border *border, size_t rows, size_t entry_bytes) {
  size_t array = read_size(border, 0, MOST_COLS);
  if (!expect(border, array < border->tall.count, "an array is missing")) return (Columns){0};
  Columns shape = {.rows = rows, .entry_bytes = entry_bytes};
  shape.stride = read_size(border, 0, MOST_ROWS);
  shape.cols = read_size(border, 0, MOST_COLS);
  return place(border, border->tall.at[array], read_size(border, 0, SIZE_MAX), shape);
}

static Columns small_at(Border *border, size_t offset, size_t entry_bytes, size_t rows,
                        size_t cols) {
  return place(border, border->small, offset, (Columns){NULL, rows, rows, cols, entry_bytes});
}

// The parts are the leaves. Returns the height of the stack of their R factors.
static size_t stack_leaves(Border *border, Step *step) {
  Program *program = border->program;
  expect(border, program->step_count == 1, "a step on leaves must come alone");
  size_t *stack = program->stack, cols = step->Y.cols / step->planes;
  stack[0] = 0;
  for (size_t k = 0; k < program->parts; k++)
    stack[k + 1] = stack[k] + least(program->bounds[k + 1] - program->bounds[k], cols);
  step->stack = stack;
  return stack[program->parts];
}

static void check_sparse(Border *border, const Step *step, bool solves) {
  Program *program = border->program;
  const Sparse *A = step->A;
  bool suits = A->filled && A->rows == program->rows && A->planes == step->planes &&
               step->types == (A->single ? SINGLE : DOUBLE) && solves == (A->shape != GENERAL);
  expect(border, suits, "a sparse matrix does not suit its step");
  for (size_t k = 0; k < program->parts; k++)
    expect(border, program->bounds[k] % SEGMENT == 0, "a part starts within a segment");
  if (solves) expect(border, program->parts == 1, "a substitution cannot be shared");
}

static void read_sketch(Border *border, Step *step, size_t offset) {
  const volatile uint32_t *words = small_at(border, offset, sizeof(uint32_t), SKETCH_KEPT, 1).at;
  if (border->reader->fault) return;
  Sketch *sketch = &step->sketch;
  *sketch = (Sketch){.size = words[SKETCH_SIZE], .nonzeros = words[SKETCH_NONZEROS],
                     .log_order = words[SKETCH_LOG_ORDER], .seed = words[SKETCH_SEED],
                     .stream = words[SKETCH_STREAM], .first_row = words[SKETCH_FIRST_ROW],
                     .pitch = words[SKETCH_PITCH] / sizeof(double)};
  step->from = words[SKETCH_FROM];
  bool valid = sketch->size >= 1 && sketch->size <= 1 << 30 && sketch->pitch >= step->Y.cols &&
               sketch->nonzeros <= sketch->size && sketch->log_order <= 32;
  expect(border, valid, "a sketch's description is out of range");
  size_t kept = offset + SKETCH_KEPT * sizeof(uint32_t);
  if (step->code == HADAMARD)
    sketch->kept = small_at(border, kept, sizeof(uint32_t), sketch->size, 1).at;
}

static void read_operand(Border *border, Step *step, size_t offset) {
  size_t rows = 0;
  switch (STEP_RULES[step->code].operand) {
    case OPERAND_NONE: return;
    case OPERAND_ROW: rows = 1; break;
    case OPERAND_SQUARE: rows = step->Y.cols; break;
    case OPERAND_COEFFICIENTS: rows = step->X.cols; break;
    case OPERAND_ROWS:
      expect(border, step->first <= step->second && step->second <= step->to, OUT_OF_RANGE);
      step->from = step->first, step->to = step->second, rows = step->to - step->from;
      break;
    case OPERAND_LEAF_SQUARES: rows = step->planes * stack_leaves(border, step); break;
    case OPERAND_LEAF_TRIANGLES:
      rows = stack_leaves(border, step);
      border->program->tile_rows = MOST_ROWS;
      break;
    case OPERAND_ADJOINT: {
      bool has_room = step->Y.cols == size_times(step->X.cols, border->program->parts);
      expect(border, has_room && step->X.cols % step->planes == 0, "the parts have no room");
      return check_sparse(border, step, false);
    }
    case OPERAND_MATRIX: return check_sparse(border, step, false);
    case OPERAND_TRIANGLE:
      border->program->tile_rows = MOST_ROWS;
      return check_sparse(border, step, true);
    case OPERAND_SKETCH: return read_sketch(border, step, offset);
  }
  step->M = small_at(border, offset, step->types == SINGLE ? 4 : 8, rows, step->Y.cols);
}

static void place_sums(Border *border, Step *step) {
  size_t cols = step->Y.cols, products = size_times(step->X.cols, cols);
  switch (STEP_RULES[step->code].sums) {
    case SUMS_NONE: return;
    case SUMS_PRODUCTS: step->sums = products; break;
    case SUMS_DOUBLED_PRODUCTS: step->sums = size_times(products, 2); break;
    case SUMS_SQUARES: step->sums = size_times(NORM_SUMS, cols / step->planes); break;
    case SUMS_SKETCH: step->sums = size_times(step->sketch.size, step->sketch.pitch); break;
  }
  expect(border, !step->second || step->X.cols == cols, "two blocks differ in width");
  step->first_sum = step->first / sizeof(double);
  bool fits = size_plus(step->first_sum, step->sums) <= border->program->sums;
  expect(border, fits, "the sums have no room");
}

static void read_step(Border *border, Step *step) {
  Program *program = border->program;
  Code code = read_whole(border->reader, 0, CODES - 1, "a step is unknown");
  Types types = read_whole(border->reader, DOUBLE, NARROWING, "a step's types are unknown");
  StepRule rule = STEP_RULES[code];
  expect(border, rule.types >> types & 1, "a step has no kernel for its types");
  *step = (Step){.code = code, .types = types, .to = program->rows, .bounds = program->bounds};
  step->planes = read_size(border, 1, 2);
  step->reach = read_size(border, 0, MOST_ROWS);
  step->first = read_size(border, 0, SIZE_MAX);
  step->second = read_size(border, 0, SIZE_MAX);
  size_t operand = read_size(border, 0, SIZE_MAX), y_rows = program->rows, x_rows = y_rows;

  bool is_adjoint = rule.operand == OPERAND_ADJOINT;
  if (is_adjoint || rule.operand == OPERAND_MATRIX || rule.operand == OPERAND_TRIANGLE) {
    step->A = find_matrix(border->matrices, operand);
    if (!expect(border, step->A, NO_SUCH_MATRIX)) return;
    *(is_adjoint ? &y_rows : &x_rows) = step->A->cols;
  }
  size_t source_bytes = types == SINGLE || types == WIDENING ? 4 : 8;
  size_t copy_bytes = types == SINGLE || types == NARROWING ? 4 : 8;
  step->Y = read_tall(border, y_rows, code == COPY ? copy_bytes : source_bytes);
  step->X = read_tall(border, x_rows, source_bytes);
  expect(border, step->Y.cols % step->planes == 0, "a complex column lacks a plane");
  bool pairs = rule.source != SOURCE_TWIN || step->X.cols == step->Y.cols;
  if (!expect(border, pairs, "two blocks differ in width")) return;
  read_operand(border, step, operand);
  place_sums(border, step);
}

static void read_parts(Border *border) {
  Program *program = border->program;
  program->parts = read_size(border, 0, least(border->reader->left, INT32_MAX));
  if (program->parts >= FEW_PARTS) program->bounds = allocate(2 * (program->parts + 1), sizeof(size_t));
  if (!expect(border, program->bounds, OUT_OF_MEMORY)) return;
  program->stack = program->bounds + program->parts + 1;
  program->bounds[0] = 0;
  for (size_t k = 1; k <= program->parts; k++)
    program->bounds[k] = read_size(border, program->bounds[k - 1], MOST_ROWS);
  program->rows = program->bounds[program->parts];
}

static void read_steps(Border *border) {
  Program *program = border->program;
  program->step_count = read_size(border, 1, border->reader->left);
  if (program->step_count > FEW_STEPS) program->steps = allocate(program->step_count, sizeof(Step));
  expect(border, program->steps, OUT_OF_MEMORY);
  for (size_t k = 0, stages = 1; k < program->step_count && !border->reader->fault; k++) {
    read_step(border, &program->steps[k]);
    stages += program->steps[k].reach > 0;
    expect(border, stages <= MOST_STAGES, "too many steps wait for their neighbours");
  }
}

Fault read_program(Program *program, Reader *words, const RunPassesCall *call,
                   const Shelf *matrices) {
  program->bounds = program->few_bounds, program->steps = program->few_steps, program->rows = 0;
  Array small = {(char *)call->small.at, call->small.count * sizeof(double), FLOAT64_ENTRIES};
  Border border = {words, program, small, call->tall, matrices};
  program->threads = read_size(&border, 1, MOST_THREADS);
  program->tile_rows = round_up(read_size(&border, 1, MOST_ROWS), SEGMENT);
  program->sums = read_size(&border, 0, SIZE_MAX);
  size_t totals = read_size(&border, 0, SIZE_MAX);
  program->totals = small_at(&border, totals, sizeof(double), program->sums, 1).at;
  read_parts(&border);
  read_steps(&border);
  return words->fault;
}

void free_program(Program *program) {
  if (program->bounds != program->few_bounds) free(program->bounds);
  if (program->steps != program->few_steps) free(program->steps);
}
