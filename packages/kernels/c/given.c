#include "given.h"

// A larger workspace is given back after its call. WebAssembly's arena reuses memory by itself.
#ifdef __wasm__
static const size_t MOST_KEPT_BYTES = 0;
#else
static const size_t MOST_KEPT_BYTES = 64 << 20;
#endif

static const char OUT_OF_RANGE[] = "a number is out of range";

size_t take_index(Given *given) { return read_whole(&given->words, 0, INT32_MAX, OUT_OF_RANGE); }
size_t take_size(Given *given) { return read_whole(&given->words, 0, SIZE_MAX, OUT_OF_RANGE); }
bool take_flag(Given *given) { return read_whole(&given->words, 0, 1, OUT_OF_RANGE); }
double take_real(Given *given) { return read_real(&given->words); }

// `kinds` has a bit for each kind of entries that will do.
static Array take_array(Given *given, unsigned kinds) {
  if (!require(&given->words, given->arrays.count > 0, "an array is missing")) return (Array){0};
  given->arrays.count--;
  Array array = *given->arrays.at++;
  require(&given->words, kinds >> array.entries & 1, "an array has the wrong type");
  return array;
}

Int32s take_int32(Given *given) {
  Array array = take_array(given, 1 << INT32_ENTRIES);
  return (Int32s){(int32_t *)array.at, array.bytes / sizeof(int32_t)};
}

Float64s take_float64(Given *given) {
  Array array = take_array(given, 1 << FLOAT64_ENTRIES);
  return (Float64s){(double *)array.at, array.bytes / sizeof(double)};
}

Array take_floats(Given *given) {
  return take_array(given, 1 << FLOAT32_ENTRIES | 1 << FLOAT64_ENTRIES);
}

Arrays take_list(Given *given) {
  Arrays list = given->arrays;
  given->arrays.count = 0;
  return list;
}

Fault end_of_arguments(Given *given, size_t answers) {
  bool ends = given->words.left == answers && given->arrays.count == 0;
  require(&given->words, ends, "the arguments are not those of the routine");
  given->answers = (double *)given->words.next;
  return given->words.fault;
}

Fault call_routine(Runtime *runtime, const Array *arrays, size_t count) {
  Given given = {.arrays = {arrays, count}};
  Float64s words = take_float64(&given);
  if (given.words.fault) return given.words.fault;
  Reader *reader = &given.words;
  *reader = reader_of(words);
  size_t routine = read_whole(reader, 0, ROUTINES - 1, "the routine is unknown");
  Context context = {.runtime = runtime};
  context.kernels = kernels_for(read_whole(reader, 0, INSTRUCTION_SETS - 1, OUT_OF_RANGE));
  require(reader, context.kernels, "this processor lacks the instruction set");
  context.threads = read_whole(reader, 1, MOST_THREADS, "the number of threads is out of range");
  Fault fault = reader->fault ? reader->fault : ENTRIES[routine](&context, &given);
  release_above(&runtime->workspace, MOST_KEPT_BYTES);
  return fault;
}
