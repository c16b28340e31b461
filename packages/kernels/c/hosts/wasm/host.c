// The kernels as a WebAssembly module. src/wasm-host.ts is the other side.
#include "../../context.h"

#define IMPORT(name) __attribute__((import_name(name)))
#define EXPORT(name) __attribute__((export_name(name)))

// As in src/threads/protocol.ts.
enum { MOST_CHUNKS = 4095 };

typedef struct {
  Task *task;
  void *context;
  size_t tasks, tasks_a_chunk;
  // Jobs go to and fro, so that each starts on the rows that the last one left in the cache.
  bool outwards;
} Job;

IMPORT("allocateBytes") void *allocate_bytes(size_t);
IMPORT("shareChunks") void share_chunks(const Job *, size_t chunks, size_t threads);

_Alignas(CACHE_LINE) volatile uint32_t beats;
_Alignas(CACHE_LINE) static Runtime runtime;

KERNELS_OF(portable);

const Kernels *kernels_for(InstructionSet set) { return set == PORTABLE ? &portable : NULL; }

void *allocate(size_t count, size_t size) { return allocate_bytes(size_times(count, size)); }

// Threads take the chunks from both ends, so the way back leads from the middle outwards.
EXPORT("runChunk") void run_chunk(const Job *job, size_t chunk, size_t thread) {
  size_t first = chunk * job->tasks_a_chunk, half = job->tasks / 2;
  for (size_t k = first; k < least(first + job->tasks_a_chunk, job->tasks); k++) {
    size_t mirrored = k < half ? half - 1 - k : half + job->tasks - 1 - k;
    job->task(job->context, job->outwards ? mirrored : k, thread);
    beat();
  }
}

void share(Pool *pool, size_t threads, uint32_t count, Task *task, void *context) {
  (void)pool;
  static bool outwards;
  outwards = !outwards;
  threads = least(threads, count);
  size_t tasks_a_chunk = threads > 1 ? (count - 1) / MOST_CHUNKS + 1 : count;
  Job job = {task, context, count, tasks_a_chunk, outwards};
  if (threads > 1) share_chunks(&job, (count - 1) / tasks_a_chunk + 1, threads);
  else run_chunk(&job, 0, 0);
}

EXPORT("perform") Fault perform(const Array *arrays, size_t count) {
  return call_routine(&runtime, arrays, count);
}

EXPORT("heartbeat") uint32_t heartbeat(void) { return beats; }

EXPORT("outOfMemory") Fault out_of_memory(void) { return OUT_OF_MEMORY; }
