#pragma once
#include "step.h"

// kernels/kernels.c, as compiled for one instruction set and each precision.
typedef struct {
  RunStep *float64, *float32;
} Kernels;

// Defines the `Kernels` of an instruction set, under its name.
#define KERNELS_OF(set)                                              \
  extern RunStep run_step_##set##_float64, run_step_##set##_float32; \
  static const Kernels set = {run_step_##set##_float64, run_step_##set##_float32}

// NULL unless the set was compiled, and the processor and the system support it.
const Kernels *kernels_for(InstructionSet);
