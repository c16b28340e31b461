#include "calls.h"

#include <stdlib.h>

#include "interpreter.h"
#include "reader.h"

// Rises whenever the meaning of an argument changes, so that a stale build is not used.
enum { PROTOCOL = 1 };

struct Runtime {
  Pool *pool;
  Workspace workspace;
  Shelf matrices;
};

Runtime *open_runtime(void) {
  Runtime *runtime = calloc(1, sizeof(Runtime));
  if (runtime && (runtime->pool = open_pool())) return runtime;
  free(runtime);
  return NULL;
}

void close_runtime(Runtime *runtime) {
  close_pool(runtime->pool);
  empty_workspace(&runtime->workspace);
  empty_shelf(&runtime->matrices);
  free(runtime);
}

static Fault answer(Array out, double first, double second) {
  if (out.entries != FLOAT64_ENTRIES || out.bytes < 16) return "the answer needs two float64";
  ((double *)out.at)[0] = first;
  ((double *)out.at)[1] = second;
  return NULL;
}

static Fault describe(Runtime *runtime, const Array *arrays, size_t count) {
  (void)runtime, (void)count;
  unsigned sets = 0;
  for (InstructionSet set = 0; set < INSTRUCTION_SETS; set++)
    if (kernels_for(set)) sets |= 1u << set;
  return answer(arrays[0], PROTOCOL, sets);
}

static Fault count_tasks(Runtime *runtime, const Array *arrays, size_t count) {
  (void)count;
  return answer(arrays[0], workers_of(runtime->pool), tasks_run_by_workers(runtime->pool));
}

static Fault run(Runtime *runtime, const Array *arrays, size_t count) {
  Program program;
  Fault fault = read_program(&program, arrays, count, &runtime->matrices);
  if (!fault) fault = interpret(&program, runtime->pool, &runtime->workspace);
  free_program(&program);
  return fault;
}

static Fault load(Runtime *runtime, const Array *arrays, size_t count) {
  if (count != 5) return "load takes a form, indptr, indices, values and a diagonal";
  Reader form = reader_of(arrays[0]);
  Csr source = {.indptr = arrays[1], .indices = arrays[2], .values = arrays[3],
                .inverse_diagonal = arrays[4]};
  source.rows = read_whole(&form, 0, INT32_MAX, "a sparse matrix has too many rows");
  source.planes = read_whole(&form, 1, 2, "an entry has one part or two");
  source.shape = read_whole(&form, SQUARE, UPPER, "the shape is unknown");
  bool single = read_whole(&form, 0, 1, "the precision is unknown");
  size_t threads = read_whole(&form, 1, MOST_THREADS, "the number of threads is out of range");
  if (form.fault) return form.fault;

  size_t id;
  Sparse *A = shelve(&runtime->matrices, &id);
  Fault fault = A ? load_sparse(A, source, single, runtime->pool, threads) : OUT_OF_MEMORY;
  return fault ? fault : answer(arrays[0], id, A->bandwidth);
}

static Fault unload(Runtime *runtime, const Array *arrays, size_t count) {
  (void)count;
  Reader reader = reader_of(arrays[0]);
  Sparse *A = read_matrix(&reader, &runtime->matrices);
  if (A) free_sparse(A);
  return reader.fault;
}

static Fault prepare(Runtime *runtime, const Array *arrays, size_t count) {
  (void)runtime;
  if (count != 2) return "prepare takes an answer and an array";
  advise_huge_pages(arrays[1].at, arrays[1].bytes);
  return answer(arrays[0], -(uintptr_t)arrays[1].at % CACHE_LINE, 0);
}

static Fault discard(Runtime *runtime, const Array *arrays, size_t count) {
  (void)runtime;
  for (size_t k = 0; k < count; k++) discard_pages(arrays[k].at, arrays[k].bytes);
  return NULL;
}

const Call CALLS[] = {
    {"describe", describe}, {"countTasks", count_tasks}, {"run", run},         {"load", load},
    {"unload", unload},     {"prepare", prepare},        {"discard", discard}, {NULL, NULL},
};
