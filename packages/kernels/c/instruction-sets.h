#pragma once
#include "step.h"

// See dense-kernels.h.
typedef struct DenseKernels DenseKernels;
// See front-kernels.h.
typedef struct FrontKernels FrontKernels;

// The files of kernels/, as compiled for one instruction set and each precision.
typedef struct {
  RunStep *float64, *float32;
  const DenseKernels *dense_float64, *dense_float32;
  const FrontKernels *fronts_float64, *fronts_float32;
} Kernels;

static inline const DenseKernels *dense_kernels_of(const Kernels *kernels, bool single) {
  return single ? kernels->dense_float32 : kernels->dense_float64;
}

static inline const FrontKernels *front_kernels_of(const Kernels *kernels, bool single) {
  return single ? kernels->fronts_float32 : kernels->fronts_float64;
}

// Defines the `Kernels` of an instruction set, under its name.
#define KERNELS_OF(set)                                                                   \
  extern RunStep run_step_##set##_float64, run_step_##set##_float32;                      \
  extern const DenseKernels dense_kernels_##set##_float64, dense_kernels_##set##_float32; \
  extern const FrontKernels front_kernels_##set##_float64, front_kernels_##set##_float32; \
  static const Kernels set = {run_step_##set##_float64, run_step_##set##_float32,         \
                              &dense_kernels_##set##_float64, &dense_kernels_##set##_float32, \
                              &front_kernels_##set##_float64, &front_kernels_##set##_float32}

// NULL unless the set was compiled, and the processor and the system support it.
const Kernels *kernels_for(InstructionSet);
