// Everything that JavaScript can ask for. A call takes typed arrays only, and answers in them.
// src/addon.ts says what each array holds.
#pragma once
#include "base.h"

enum { MOST_ARRAYS = 4096 };

// The threads, workspace and sparse matrices of one JavaScript thread.
typedef struct Runtime Runtime;

typedef struct {
  const char *name;
  Fault (*perform)(Runtime *, const Array *arrays, size_t count);
} Call;

// The last has no name.
extern const Call CALLS[];

Runtime *open_runtime(void);
void close_runtime(Runtime *);
