// Reads whole numbers from a Float64Array, each once and within limits. After a fault every number
// is the least that is allowed, so a caller may read on and look at the fault at the end.
#pragma once
#include "base.h"

typedef struct {
  const volatile double *next;
  size_t left;
  Fault fault;
} Reader;

static inline bool require(Reader *reader, bool holds, Fault otherwise) {
  if (!holds && !reader->fault) reader->fault = otherwise;
  return !reader->fault;
}

static inline Reader reader_of(Float64s words) { return (Reader){words.at, words.count, NULL}; }

static inline double read_real(Reader *reader) {
  if (!require(reader, reader->left > 0, "the words end too early")) return 0;
  reader->left--;
  return *reader->next++;
}

static inline size_t read_whole(Reader *reader, size_t lowest, size_t highest, Fault otherwise) {
  double word = read_real(reader);
  bool whole = word >= 0 && word < 0x1p53 && word == (double)(int64_t)word;
  uint64_t n = whole ? (uint64_t)(int64_t)word : 0;
  return require(reader, whole && n >= lowest && n <= highest, otherwise) ? (size_t)n : lowest;
}
