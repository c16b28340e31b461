// Runs all the steps of a program on one tile of rows before it goes to the next.
//
// A step that reads rows of neighbouring parts starts a new stage. The thread that finishes the
// last of a part's neighbours goes on with that part while it is in the cache, so no thread waits.
#include <stdatomic.h>
#include <string.h>

#include "../double-double.h"
#include "../program.h"

enum { PAGE = 4096, MOST_ANNOUNCED_BYTES = 16 * PAGE };

typedef struct {
  const Program *program;
  const Kernels *kernels;
  Scratch *scratch;
  double *sums;
  // For each stage but the first and each part, the neighbours that are through the stage before.
  atomic_size_t *arrivals;
} Pass;

// Starts the translation of the pages that the next tile will need. In a virtual machine each takes
// as long as several cache misses, and stalls a kernel that meets it, but many can overlap.
static void announce_pages(Columns A, Place tile) {
  size_t bytes = (tile.to - tile.from) * A.entry_bytes;
  if (!CAN_PREFETCH || bytes > MOST_ANNOUNCED_BYTES) return;
  for (size_t j = 0; j < A.cols; j++) {
    const char *next = (const char *)A.at + (tile.to + j * A.stride) * A.entry_bytes + PAGE;
    for (size_t offset = 0; offset < bytes; offset += PAGE) __builtin_prefetch(next + offset, 0, 2);
  }
}

static void run_tile(const Kernels *kernels, const Step *step, const Step *end, Place tile) {
  for (; step < end; step++) {
    Place place = tile;
    place.from = most(tile.from, step->from);
    place.to = least(tile.to, step->to);
    place.sums += step->first_sum;
    bool single = step->types == SINGLE && !STEP_RULES[step->code].in_float64;
    if (place.from >= place.to || step->Y.cols == 0) continue;
    announce_pages(step->Y, place);
    if (step->X.at != step->Y.at) announce_pages(step->X, place);
    (single ? kernels->float32 : kernels->float64)(step, place);
  }
}

static size_t first_neighbour(size_t part, size_t reach) { return part - least(part, reach); }

static size_t past_neighbours(size_t part, size_t reach, size_t parts) {
  return least(part + reach + 1, parts);
}

// Runs the stage that starts with step `first` on one part, and then all that this makes ready.
static void run_stage(Pass *pass, const Step *first, atomic_size_t *arrivals, size_t part,
                      Scratch *scratch) {
  const Program *program = pass->program;
  const Step *end = program->steps + program->step_count, *next = first + 1;
  while (next < end && next->reach == 0) next++;

  double *sums = pass->sums + part * program->sums;
  if (next == end) memset(sums, 0, program->sums * sizeof(double));
  size_t bottom = program->bounds[part + 1];
  for (size_t from = program->bounds[part]; from < bottom; from += program->tile_rows) {
    Place tile = {part, from, least(from + program->tile_rows, bottom), sums, scratch};
    run_tile(pass->kernels, first, next, tile);
  }
  if (next == end) return;

  size_t parts = program->parts, reach = next->reach, past = past_neighbours(part, reach, parts);
  for (size_t other = first_neighbour(part, reach); other < past; other++) {
    size_t awaited = past_neighbours(other, reach, parts) - first_neighbour(other, reach);
    if (++arrivals[other] == awaited) run_stage(pass, next, arrivals + parts, other, scratch);
  }
}

static void run_part(void *context, size_t part, size_t thread) {
  Pass *pass = context;
  run_stage(pass, pass->program->steps, pass->arrivals, part, &pass->scratch[thread]);
}

// In the order of the rows, whichever threads made them.
static void add_parts(const Program *program, const Step *step, const double *sums) {
  double *totals = program->totals + step->first_sum;
  memset(totals, 0, step->sums * sizeof(double));
  for (size_t part = 0; part < program->parts; part++) {
    const double *terms = sums + part * program->sums + step->first_sum;
    if (STEP_RULES[step->code].sums == SUMS_DOUBLED_PRODUCTS)
      for (size_t k = 0; k < step->sums; k += 2) add_doubled(totals + k, terms[k], terms[k + 1]);
    else
      for (size_t k = 0; k < step->sums; k++) totals[k] += terms[k];
  }
}

static Fault interpret(const Context *context, const Program *program) {
  size_t counters = 0, uses[USES], thread_bytes = 0;
  for (size_t k = 1; k < program->step_count; k++)
    if (program->steps[k].reach > 0) counters += program->parts;
  size_scratch(program, uses);
  for (Use use = 0; use < USES; use++) thread_bytes = size_plus(thread_bytes, uses[use]);
  size_t sum_bytes = whole_lines(size_times(program->parts, program->sums * sizeof(double)));
  size_t shared_bytes = size_plus(sum_bytes, whole_lines(size_times(counters, sizeof(size_t))));
  size_t bytes = size_plus(shared_bytes, size_times(program->threads, thread_bytes));
#ifdef __wasm__
  _Alignas(CACHE_LINE) char stack[64 << 10];  // An allocation would call JavaScript twice.
  char *room = bytes <= sizeof stack ? stack : reserve(&context->runtime->workspace, bytes, 1);
#else
  char *room = reserve(&context->runtime->workspace, bytes, 1);
#endif
  if (!room) return OUT_OF_MEMORY;

  Scratch scratch[MOST_THREADS];
  Pass pass = {program, context->kernels, scratch, (double *)room, (void *)(room + sum_bytes)};
  for (size_t k = 0; k < counters; k++) atomic_init(&pass.arrivals[k], 0);
  room += shared_bytes;
  for (size_t thread = 0; thread < program->threads; thread++)
    for (Use use = 0; use < USES; room += uses[use++])
      scratch[thread].buffers[use] = (Buffer){room, uses[use]};

  share(context->runtime->pool, program->threads, (uint32_t)program->parts, run_part, &pass);
  for (size_t k = 0; k < program->step_count; k++)
    if (program->steps[k].sums > 0) add_parts(program, &program->steps[k], pass.sums);
  return NULL;
}

Fault run_passes(const Context *context, RunPassesCall *call) {
  Reader words = reader_of(call->words);
  Fault fault = NULL;
  while (words.left > 0 && !fault) {
    Program program;
    fault = read_program(&program, &words, call, &context->runtime->matrices);
    if (!fault) fault = interpret(context, &program);
    free_program(&program);
  }
  return fault;
}
