// Threads that share out numbered tasks. They start when first needed, and sleep when idle.
#pragma once
#include "base.h"

typedef struct Pool Pool;
// The caller is thread 0.
typedef void Task(void *context, size_t index, size_t thread);

Pool *open_pool(void);
void close_pool(Pool *);

// Runs tasks 0 to count − 1 on at most `threads` threads, and returns when all are done.
void share(Pool *, size_t threads, uint32_t count, Task *, void *context);

size_t workers_of(const Pool *);
size_t tasks_run_by_workers(const Pool *);
