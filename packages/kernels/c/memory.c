#include "memory.h"

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
#endif

const char OUT_OF_MEMORY[] = "the system has no memory left";

void *reserve(Buffer *buffer, size_t count, size_t size) {
  size_t bytes = size_times(count, size);
#ifdef __SANITIZE_ADDRESS__
  bool serves = false;  // Slack would hide an overrun.
#else
  bool serves = bytes <= buffer->bytes;
#endif
  if (buffer->at && serves) return buffer->at;
  free(buffer->at);
  *buffer = (Buffer){allocate(count, size), bytes};
  return buffer->at;
}

void release_above(Buffer *buffer, size_t bytes) {
  if (!buffer->at || buffer->bytes < bytes) return;
  free(buffer->at);
  *buffer = (Buffer){0};
}

void *borrow(Scratch *scratch, Use use, size_t count, size_t size) {
  Buffer buffer = scratch->buffers[use];
  if (count * size > buffer.bytes) __builtin_trap();  // scratch.c has promised too little.
#ifdef __SANITIZE_ADDRESS__
  ASAN_POISON_MEMORY_REGION(buffer.at, buffer.bytes);
  ASAN_UNPOISON_MEMORY_REGION(buffer.at, count * size);
#endif
  return buffer.at;
}
