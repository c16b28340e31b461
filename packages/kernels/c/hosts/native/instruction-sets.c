#include "../../instruction-sets.h"

KERNELS_OF(portable);
#ifdef WITH_AVX2
KERNELS_OF(avx2);
#endif
#ifdef WITH_AVX512
KERNELS_OF(avx512);
#endif

const Kernels *kernels_for(InstructionSet set) {
#ifdef WITH_AVX512
  if (set == AVX512 && __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq"))
    return &avx512;
#endif
#ifdef WITH_AVX2
  if (set == AVX2 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) return &avx2;
#endif
  return set == PORTABLE ? &portable : NULL;
}
