// Memory from the system, in huge pages if it is large.
#include <sys/mman.h>
#include <unistd.h>

#include "calls.h"

enum { HUGE_PAGE = 2 << 20 };

static void advise(void *at, size_t bytes, int advice) {
  size_t page = (size_t)sysconf(_SC_PAGESIZE);
  uintptr_t first = round_up((uintptr_t)at, page), end = ((uintptr_t)at + bytes) / page * page;
  if (first < end) madvise((void *)first, end - first, advice);
}

void advise_huge_pages(void *at, size_t bytes) {
#ifdef MADV_HUGEPAGE
  if (bytes >= HUGE_PAGE) advise(at, bytes, MADV_HUGEPAGE);
#else
  (void)at, (void)bytes;
#endif
}

void discard_pages(void *at, size_t bytes) { advise(at, bytes, MADV_DONTNEED); }

void *allocate(size_t count, size_t size) {
  size_t bytes;
  void *at;
  if (__builtin_mul_overflow(count, size, &bytes)) return NULL;
  if (posix_memalign(&at, bytes >= HUGE_PAGE ? HUGE_PAGE : CACHE_LINE, most(bytes, 1))) return NULL;
  advise_huge_pages(at, bytes);
  return at;
}
