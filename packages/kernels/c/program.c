// The border. src/program.ts writes the words in the order in which they are read here.
#include "program.h"

#include <stdlib.h>

static const size_t MOST_ROWS = (size_t)1 << 40, MOST_COLS = INT32_MAX;
// Bounds the depth of the interpreter's recursion.
static const size_t MOST_STAGES = 256;

typedef struct {
  Reader reader;
  Program *program;
  Array small;
  const Array *tall;
  size_t tall_count;
  const Shelf *matrices;
} Border;

static size_t read_flag(Border *border) {
  return read_whole(&border->reader, 0, 1, "a flag is neither 0 nor 1");
}

static size_t read_size(Border *border, size_t lowest, size_t highest) {
  return read_whole(&border->reader, lowest, highest, "a size or a position is out of range");
}

static bool expect(Border *border, bool holds, Fault otherwise) {
  return require(&border->reader, holds, otherwise);
}

// Reads an offset in bytes, at which the array must have all of `shape`.
static Columns read_place(Border *border, Array array, size_t entry_bytes, Columns shape) {
  size_t offset = read_size(border, 0, array.bytes), room = (array.bytes - offset) / entry_bytes;
  bool empty = shape.rows == 0 || shape.cols == 0;
  bool fits = empty || (shape.rows <= room && shape.rows <= shape.stride &&
                        shape.cols - 1 <= (room - shape.rows) / shape.stride);
  expect(border, fits, "a matrix does not fit its array");
  expect(border, ((uintptr_t)array.at + offset) % entry_bytes == 0, "a matrix is misaligned");
  shape.at = array.at + offset;
  shape.entry_bytes = entry_bytes;
  return shape;
}

static Columns read_tall(Border *border, size_t entry_bytes) {
  size_t array = read_size(border, 0, MOST_COLS);
  if (!expect(border, array < border->tall_count, "an array is missing")) return (Columns){0};
  Columns shape = {.rows = border->program->rows};
  shape.stride = read_size(border, 0, MOST_ROWS);
  shape.cols = read_size(border, 0, MOST_COLS);
  return read_place(border, border->tall[array], entry_bytes, shape);
}

static Columns read_small(Border *border, size_t entry_bytes, size_t rows, size_t cols) {
  Columns shape = {.stride = rows, .rows = rows, .cols = cols};
  return read_place(border, border->small, entry_bytes, shape);
}

static void read_operand(Border *border, Step *step, size_t rows) {
  step->M = read_small(border, step->types == SINGLE ? 4 : 8, rows, step->Y.cols);
}

static void read_sums(Border *border, Step *step, size_t count) {
  step->first_sum = read_size(border, 0, border->program->sums);
  step->sums = count;
  expect(border, count <= border->program->sums - step->first_sum, "the sums have no room");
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

static void read_sparse(Border *border, Step *step) {
  Program *program = border->program;
  const Sparse *A = step->A = read_matrix(&border->reader, border->matrices);
  if (!A) return;
  bool solves = step->code == SPARSE_SOLVE;
  bool suits = A->rows == program->rows && A->planes == step->planes &&
               step->types == (A->single ? SINGLE : DOUBLE) && solves == (A->shape != SQUARE);
  expect(border, suits, "a sparse matrix does not suit its step");
  for (size_t k = 0; k < program->parts; k++)
    expect(border, program->bounds[k] % SLICE == 0, "a part starts within a slice");
  if (solves) expect(border, program->parts == 1, "a substitution cannot be shared");
}

static void read_sketch(Border *border, Step *step) {
  Sketch *sketch = &step->sketch;
  sketch->size = read_size(border, 1, 1 << 30);
  sketch->seed = (uint32_t)read_size(border, 0, UINT32_MAX);
  sketch->stream = (uint32_t)read_size(border, 0, UINT32_MAX);
  sketch->first_row = read_size(border, 0, SIZE_MAX);
  sketch->pitch = read_size(border, step->Y.cols, UINT32_MAX);
  step->from = read_size(border, 0, step->to);
  if (step->code == SPARSE_SIGN) sketch->nonzeros = read_size(border, 1, sketch->size);
  if (step->code == HADAMARD) {
    sketch->log_order = read_size(border, 0, 32);
    sketch->kept = read_small(border, sizeof(uint32_t), sketch->size, 1).at;
  }
  read_sums(border, step, sketch->size * sketch->pitch);
}

static void read_details(Border *border, Step *step) {
  size_t cols = step->Y.cols;
  switch (step->code) {
    case CLEAR:
    case COPY: break;
    case SET_ROWS:
      step->from = read_size(border, 0, step->to);
      step->to = read_size(border, step->from, step->to);
      read_operand(border, step, step->to - step->from);
      break;
    case SCALE: read_operand(border, step, 1); break;
    case SUBTRACT_PRODUCT: read_operand(border, step, step->X.cols); break;
    case SOLVE_RIGHT: step->divides = read_flag(border); __attribute__((fallthrough));
    case MULTIPLY_RIGHT: read_operand(border, step, cols); break;
    case MULTIPLY_LEAVES:
      read_operand(border, step, step->planes * stack_leaves(border, step));
      break;
    case FACTOR_LEAVES: read_operand(border, step, stack_leaves(border, step)); break;
    case SPARSE_PRODUCT:
    case SPARSE_SOLVE: read_sparse(border, step); break;
    case INNER:
    case INNER_DOUBLED:
      step->symmetric = read_flag(border);
      read_sums(border, step, step->X.cols * cols * (step->code == INNER ? 1 : 2));
      break;
    case NORMS: read_sums(border, step, NORM_SUMS * cols / step->planes); break;
    case GAUSSIAN:
    case RADEMACHER:
    case SPARSE_SIGN:
    case HADAMARD: read_sketch(border, step); break;
  }
}

static bool has_kernel(Code code, Types types) {
  if (code == COPY || types == DOUBLE) return true;
  if (code == INNER_DOUBLED || types == NARROWING) return false;
  return types == SINGLE || (code >= SCALE && code <= MULTIPLY_LEAVES) || code >= INNER;
}

static void read_step(Border *border, Step *step) {
  Code code = read_whole(&border->reader, CLEAR, HADAMARD, "a step is unknown");
  Types types = read_whole(&border->reader, DOUBLE, NARROWING, "a step's types are unknown");
  expect(border, has_kernel(code, types), "a step has no kernel for its types");
  *step = (Step){.code = code, .types = types, .to = border->program->rows};
  step->planes = read_size(border, 1, 2);
  step->reach = read_size(border, 0, MOST_ROWS);

  size_t source_bytes = types == SINGLE || types == WIDENING ? 4 : 8;
  size_t copy_bytes = types == SINGLE || types == NARROWING ? 4 : 8;
  step->Y = read_tall(border, code == COPY ? copy_bytes : source_bytes);
  step->X = read_tall(border, source_bytes);
  expect(border, step->Y.cols % step->planes == 0, "a complex column lacks a plane");
  read_details(border, step);

  bool pairs_columns = code == COPY || step->A || step->symmetric;
  expect(border, !pairs_columns || step->X.cols == step->Y.cols, "two blocks differ in width");
  if (code == FACTOR_LEAVES || code == SPARSE_SOLVE) border->program->tile_rows = MOST_ROWS;
}

static void read_parts(Border *border) {
  Program *program = border->program;
  program->parts = read_size(border, 0, least(border->reader.left, INT32_MAX));
  program->bounds = calloc(2 * (program->parts + 1), sizeof(size_t));
  if (!expect(border, program->bounds, OUT_OF_MEMORY)) return;
  program->stack = program->bounds + program->parts + 1;
  for (size_t k = 1; k <= program->parts; k++)
    program->bounds[k] = read_size(border, program->bounds[k - 1], MOST_ROWS);
  program->rows = program->bounds[program->parts];
}

static void read_steps(Border *border) {
  Program *program = border->program;
  program->step_count = read_size(border, 1, border->reader.left);
  program->steps = malloc(program->step_count * sizeof(Step));
  expect(border, program->steps, OUT_OF_MEMORY);
  for (size_t k = 0, stages = 1; k < program->step_count && !border->reader.fault; k++) {
    read_step(border, &program->steps[k]);
    stages += program->steps[k].reach > 0;
    expect(border, stages <= MOST_STAGES, "too many steps wait for their neighbours");
  }
}

Fault read_program(Program *program, const Array *arrays, size_t count, const Shelf *matrices) {
  *program = (Program){0};
  if (count < 2) return "run takes words, small matrices and tall ones";
  Border border = {reader_of(arrays[0]), program, arrays[1], arrays + 2, count - 2, matrices};
  program->kernels = kernels_for(read_size(&border, 0, INSTRUCTION_SETS - 1));
  expect(&border, program->kernels, "this processor lacks the instruction set");
  program->threads = read_size(&border, 1, MOST_THREADS);
  program->tile_rows = read_size(&border, SEGMENT, MOST_ROWS) / SEGMENT * SEGMENT;
  program->sums = read_size(&border, 0, SIZE_MAX);
  program->totals = read_small(&border, sizeof(double), program->sums, 1).at;
  read_parts(&border);
  read_steps(&border);
  return border.reader.fault;
}

void free_program(Program *program) {
  free(program->bounds);
  free(program->steps);
}
