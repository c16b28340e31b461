// Everything that JavaScript can ask of the addon. A call takes typed arrays only, and answers in
// them. src/addon.ts in @orthoblock/native says what each array holds.
#pragma once
#include "../../context.h"

enum { MOST_ARRAYS = 4096 };

typedef struct {
  const char *name;
  Fault (*perform)(Runtime *, const Array *arrays, size_t count);
} Call;

// The last has no name.
extern const Call CALLS[];

Runtime *open_runtime(void);
void close_runtime(Runtime *);

// Both act on the whole pages within the range. Discarded pages hold unspecified numbers.
void advise_huge_pages(void *at, size_t bytes);
void discard_pages(void *at, size_t bytes);
