#include "memory.h"

#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

enum { HUGE_PAGE = 2 << 20 };

const char OUT_OF_MEMORY[] = "the system has no memory left";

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

void *reserve(Buffer *buffer, size_t count, size_t size) {
  size_t bytes;
  if (__builtin_mul_overflow(count, size, &bytes)) return NULL;
#ifdef __SANITIZE_ADDRESS__
  bool serves = bytes == buffer->bytes;  // Slack would hide an overrun.
#else
  bool serves = bytes <= buffer->bytes;
#endif
  if (buffer->at && serves) return buffer->at;
  free(buffer->at);
  *buffer = (Buffer){allocate(count, size), bytes};
  return buffer->at;
}

void release_above(Buffer *buffer, size_t bytes) {
  if (buffer->bytes < bytes) return;
  free(buffer->at);
  *buffer = (Buffer){0};
}

void *borrow(Scratch *scratch, Use use, size_t count, size_t size) {
  void *at = reserve(&scratch->buffers[use], count, size);
  if (!at) _longjmp(scratch->out_of_memory, 1);
  return at;
}
