// The arguments of a routine, which generated/table.c takes in the order of the table.
#pragma once
#include "context.h"
#include "reader.h"

typedef struct {
  Reader words;
  Arrays arrays;
  double *answers;
} Given;

typedef Fault Entry(const Context *, Given *);
extern Entry *const ENTRIES[ROUTINES];

size_t take_index(Given *);
size_t take_size(Given *);
bool take_flag(Given *);
double take_real(Given *);
Int32s take_int32(Given *);
Float64s take_float64(Given *);
Array take_floats(Given *);
Arrays take_list(Given *);
// Nothing may be left but the room for the answers.
Fault end_of_arguments(Given *, size_t answers);
