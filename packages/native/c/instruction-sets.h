#pragma once
#include "step.h"

// In the order of `INSTRUCTION_SETS` in src/instruction-sets.ts.
typedef enum { AVX512, AVX2, PORTABLE, INSTRUCTION_SETS } InstructionSet;

// kernels/kernels.c, as compiled for one instruction set and each precision.
typedef struct {
  RunStep *float64, *float32;
} Kernels;

// NULL unless the set was compiled, and the processor and the system support it.
const Kernels *kernels_for(InstructionSet);
