#include "calls.h"

Runtime *open_runtime(void) {
  Runtime *runtime = calloc(1, sizeof(Runtime));
  if (runtime && (runtime->pool = open_pool())) return runtime;
  free(runtime);
  return NULL;
}

void close_runtime(Runtime *runtime) {
  close_pool(runtime->pool);
  release_above(&runtime->workspace, 0);
  empty_shelf(&runtime->matrices);
  while (runtime->holdings.first) drop_holding(&runtime->holdings, runtime->holdings.first);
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
    {"describe", describe}, {"countTasks", count_tasks}, {"perform", call_routine},
    {"prepare", prepare},   {"discard", discard},        {NULL, NULL},
};
