// Offers the addon's calls over standard input and output, for builds that Node cannot load.
// Each array gets memory of exactly its size, so that AddressSanitizer sees any overrun.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../../kernels/c/hosts/native/calls.h"

enum { NAME_BYTES = 16, FAULT_BYTES = 128 };

static size_t read_word(void) {
  uint32_t word;
  if (fread(&word, sizeof word, 1, stdin) != 1) abort();
  return word;
}

static Array read_array(void) {
  Array array;
  array.entries = read_word();
  array.bytes = read_word();
  array.at = malloc(array.bytes);
  if (fread(array.at, 1, array.bytes, stdin) != array.bytes) abort();
  return array;
}

int main(void) {
  Runtime *runtime = open_runtime();
  for (char name[NAME_BYTES]; fread(name, sizeof name, 1, stdin) == 1; fflush(stdout)) {
    const Call *call = CALLS;
    while (strcmp(call->name, name) != 0) call++;
    size_t count = read_word();
    Array arrays[count];
    for (size_t k = 0; k < count; k++) arrays[k] = read_array();

    Fault fault = call->perform(runtime, arrays, count);
    printf("%-*s", FAULT_BYTES, fault ? fault : "");
    for (size_t k = 0; k < count; k++) {
      fwrite(arrays[k].at, 1, arrays[k].bytes, stdout);
      free(arrays[k].at);
    }
  }
  close_runtime(runtime);
}
