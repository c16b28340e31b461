// Memory that is given back all at once, and values that the kernels keep from call to call.
#pragma once
#include "memory.h"

// It starts as zeros. After a failure it lends nothing more, so one check serves a run of requests.
typedef struct {
  void *latest;
  bool failed;
} Loans;

// As `allocate`.
void *lend(Loans *, size_t count, size_t size);
void repay(Loans *);

static inline int32_t *lend_indices(Loans *loans, size_t count) {
  return lend(loans, count, sizeof(int32_t));
}

static inline void fill_indices(int32_t *at, size_t count, int32_t value) {
  for (size_t k = 0; k < count; k++) at[k] = value;
}

// The first member of a kept value, which itself lies in `memory`.
typedef struct Holding {
  struct Holding *next;
  // Another that lives at least as long, or NULL.
  struct Holding *needs;
  Loans memory;
  size_t id, users;
  int kind;
} Holding;

typedef struct {
  Holding *first;
  size_t issued;
} Holdings;

// A value of this size with one user and zeros after its `Holding`, or NULL.
void *hold(Holdings *, int kind, size_t size, Holding *needs);
void *find_holding(const Holdings *, int kind, size_t id);
// Its id is void at once. Its memory goes when nothing needs it.
void drop_holding(Holdings *, Holding *);
