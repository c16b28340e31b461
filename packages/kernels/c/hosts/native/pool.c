// Each thread has a range of the tasks, so it meets the same rows in its cache pass after pass.
// When that is done it takes from the far ends of the others' ranges. A thread that has no core to
// run on therefore delays nobody, unless it loses its core in the middle of a task.
#include "../../pool.h"

#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "../../memory.h"

// Waits spin this long before they sleep. A worker's spans the JavaScript between two passes of a
// solver, and yields its core to whoever wants it. The caller's spans the end of a short task.
static const double WORKER_SPIN_SECONDS = 1e-3, CALLER_SPIN_SECONDS = 200e-6;

// A number that one thread can wait on.
typedef struct {
  _Alignas(CACHE_LINE) atomic_uint value;
  atomic_bool has_sleeper;
  pthread_mutex_t lock;
  pthread_cond_t changed;
} Counter;

typedef struct {
  Counter invitations;
  // The first unclaimed task in the low half, and the end of the range in the high half.
  _Alignas(CACHE_LINE) _Atomic uint64_t range;
  atomic_size_t tasks_run;
  Pool *pool;
  pthread_t handle;
} Thread;

struct Pool {
  Counter at_work;
  // The job's fields change only while it is not open and no worker is at work on it.
  atomic_bool open, closing;
  Task *task;
  void *context;
  size_t threads, workers;
  // Jobs go to and fro, so that each starts on the rows that the last one left in the cache.
  bool backwards;
  Thread thread[MOST_THREADS];
};

static double seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static void relax(void) {
#if defined(__x86_64__)
  __builtin_ia32_pause();
#elif defined(__aarch64__)
  __asm__ volatile("yield");
#endif
}

static void open_counter(Counter *counter) {
  pthread_mutex_init(&counter->lock, NULL);
  pthread_cond_init(&counter->changed, NULL);
}

static void close_counter(Counter *counter) {
  pthread_mutex_destroy(&counter->lock);
  pthread_cond_destroy(&counter->changed);
}

static void add(Counter *counter, int amount) {
  counter->value += (unsigned)amount;
  if (!counter->has_sleeper) return;
  pthread_mutex_lock(&counter->lock);  // Once this is held, the sleeper is in its wait or past it.
  pthread_mutex_unlock(&counter->lock);
  pthread_cond_signal(&counter->changed);
}

static unsigned await_change(Counter *counter, unsigned seen, bool is_worker) {
  double end = seconds() + (is_worker ? WORKER_SPIN_SECONDS : CALLER_SPIN_SECONDS);
  while (seconds() < end) {
    if (counter->value != seen) return counter->value;
    if (is_worker) sched_yield();
    else relax();
  }
  pthread_mutex_lock(&counter->lock);
  counter->has_sleeper = true;
  while (counter->value == seen) pthread_cond_wait(&counter->changed, &counter->lock);
  counter->has_sleeper = false;
  pthread_mutex_unlock(&counter->lock);
  return counter->value;
}

static bool claim(Thread *owner, bool from_end, size_t *index) {
  uint64_t range = owner->range, rest;
  do {
    uint32_t first = (uint32_t)range, end = (uint32_t)(range >> 32);
    if (first == end) return false;
    *index = from_end ? end - 1 : first;
    rest = from_end ? range - ((uint64_t)1 << 32) : range + 1;
  } while (!atomic_compare_exchange_weak(&owner->range, &range, rest));
  return true;
}

static void work(Pool *pool, size_t thread) {
  size_t index, done = 0;
  for (size_t k = 0; k < pool->threads; k++) {
    Thread *owner = &pool->thread[(thread + k) % pool->threads];
    for (; claim(owner, pool->backwards == (k == 0), &index); done++)
      pool->task(pool->context, index, thread);
  }
  pool->thread[thread].tasks_run += done;
}

static void *serve(void *argument) {
  Thread *self = argument;
  Pool *pool = self->pool;
  size_t thread = (size_t)(self - pool->thread);
  for (unsigned seen = 0;;) {
    seen = await_change(&self->invitations, seen, true);
    if (pool->closing) return NULL;
    add(&pool->at_work, 1);
    if (pool->open && thread < pool->threads) work(pool, thread);
    add(&pool->at_work, -1);
  }
}

static bool start_worker(Pool *pool) {
  Thread *worker = &pool->thread[pool->workers + 1];
  worker->pool = pool;
  open_counter(&worker->invitations);
  sigset_t all, before;  // Signals are for Node's threads.
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before);
  bool started = pthread_create(&worker->handle, NULL, serve, worker) == 0;
  pthread_sigmask(SIG_SETMASK, &before, NULL);
  if (started) pool->workers++;
  else close_counter(&worker->invitations);
  return started;
}

void share(Pool *pool, size_t threads, uint32_t count, Task *task, void *context) {
  threads = most(least(threads, count), 1);
  while (pool->workers + 1 < threads)
    if (!start_worker(pool)) threads = pool->workers + 1;

  pool->task = task;
  pool->context = context;
  pool->threads = threads;
  pool->backwards = !pool->backwards;
  for (size_t t = 0; t < threads; t++)
    pool->thread[t].range = count * t / threads | count * (t + 1) / threads << 32;

  pool->open = true;
  for (size_t t = 1; t < threads; t++) add(&pool->thread[t].invitations, 1);
  work(pool, 0);
  pool->open = false;
  for (unsigned busy = pool->at_work.value; busy > 0;)
    busy = await_change(&pool->at_work, busy, false);
}

Pool *open_pool(void) {
  Pool *pool = allocate(1, sizeof(Pool));
  if (!pool) return NULL;
  memset(pool, 0, sizeof(Pool));
  open_counter(&pool->at_work);
  return pool;
}

void close_pool(Pool *pool) {
  pool->closing = true;
  for (size_t t = 1; t <= pool->workers; t++) {
    add(&pool->thread[t].invitations, 1);
    pthread_join(pool->thread[t].handle, NULL);
    close_counter(&pool->thread[t].invitations);
  }
  close_counter(&pool->at_work);
  free(pool);
}

size_t workers_of(const Pool *pool) { return pool->workers; }

size_t tasks_run_by_workers(const Pool *pool) {
  size_t tasks = 0;
  for (size_t t = 1; t <= pool->workers; t++) tasks += pool->thread[t].tasks_run;
  return tasks;
}
