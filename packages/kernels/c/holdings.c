#include "holdings.h"

#include <string.h>

void *lend(Loans *loans, size_t count, size_t size) {
  size_t bytes = size_plus(size_times(count, size), CACHE_LINE);
  void **link = loans->failed || bytes == SIZE_MAX ? NULL : allocate(bytes, 1);
  loans->failed = !link;
  if (!link) return NULL;
  *link = loans->latest, loans->latest = link;
  return (char *)link + CACHE_LINE;
}

void repay(Loans *loans) {
  void **link = loans->latest;
  *loans = (Loans){0};
  for (void **earlier; link; link = earlier) earlier = *link, free(link);
}

void *hold(Holdings *holdings, int kind, size_t size, Holding *needs) {
  Loans memory = {0};
  Holding *held = lend(&memory, 1, size);
  if (!held) return NULL;
  memset(held, 0, size);
  holdings->issued = holdings->issued % INT32_MAX + 1;
  *held = (Holding){holdings->first, needs, memory, holdings->issued, 1, kind};
  if (needs) needs->users++;
  return holdings->first = held;
}

void *find_holding(const Holdings *holdings, int kind, size_t id) {
  Holding *held = holdings->first;
  while (held && !(held->id == id && held->kind == kind)) held = held->next;
  return held;
}

void drop_holding(Holdings *holdings, Holding *held) {
  Holding **link = &holdings->first;
  while (*link != held) link = &(*link)->next;
  *link = held->next;
  for (Holding *needed; held && --held->users == 0; held = needed) {
    needed = held->needs;
    repay(&held->memory);
  }
}
