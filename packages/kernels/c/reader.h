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

static inline Reader reader_of(Array words) {
  Reader reader = {(const double *)words.at, words.bytes / sizeof(double), NULL};
  require(&reader, words.entries == FLOAT64_ENTRIES, "the words are not a Float64Array");
  return reader;
}

static inline size_t read_whole(Reader *reader, size_t lowest, size_t highest, Fault otherwise) {
  if (!require(reader, reader->left > 0, "the words end too early")) return lowest;
  reader->left--;
  double word = *reader->next++;
  bool whole = word >= 0 && word < 0x1p53 && word == (double)(int64_t)word;
  size_t n = whole ? (size_t)word : 0;
  return require(reader, whole && n >= lowest && n <= highest, otherwise) ? n : lowest;
}
