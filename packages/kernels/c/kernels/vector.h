// The vector type that every kernel is written over. The compiler's flags choose the instruction
// set, and PRECISION, 64 or 32, the entries. No other file knows any instruction.
#pragma once
#include "../base.h"

#if PRECISION == 64
typedef double real;
#define BY_PRECISION(for_float64, for_float32) for_float64
#else
typedef float real;
#define BY_PRECISION(for_float64, for_float32) for_float32
#endif

// The name by which other files know a function of this variant, as in `run_step_avx2_float64`.
#define IN_VARIANT(name) JOIN_EXPANDED(name, VARIANT)
#define JOIN_EXPANDED(name, variant) JOIN(name, variant)
#define JOIN(name, variant) name##_##variant

#if defined(__AVX512F__)
#include <immintrin.h>
enum { VECTOR_BYTES = 64, REGISTERS = 32 };
#define X86(name) BY_PRECISION(_mm512_##name##_pd, _mm512_##name##_ps)
#elif defined(__AVX2__) && defined(__FMA__)
#include <immintrin.h>
enum { VECTOR_BYTES = 32, REGISTERS = 16 };
#define X86(name) BY_PRECISION(_mm256_##name##_pd, _mm256_##name##_ps)
#elif defined(__aarch64__)
#include <arm_neon.h>
enum { VECTOR_BYTES = 16, REGISTERS = 32 };
#define NEON(name) BY_PRECISION(v##name##q_f64, v##name##q_f32)
#elif defined(__wasm_simd128__)
#include <wasm_simd128.h>
// On x86-64 an engine keeps two registers for itself.
enum { VECTOR_BYTES = 16, REGISTERS = 14 };
#define WASM(name) BY_PRECISION(wasm_f64x2_##name, wasm_f32x4_##name)
#else
enum { VECTOR_BYTES = 16, REGISTERS = 16 };
#endif

// AddressSanitizer does not see masked loads and stores.
#if defined(X86) && !defined(__SANITIZE_ADDRESS__)
#define HAS_MASKS
#endif

enum { LANES = VECTOR_BYTES / sizeof(real) };

#define VECTOR_OF(type) type __attribute__((vector_size(VECTOR_BYTES)))
typedef VECTOR_OF(real) vector;
typedef VECTOR_OF(real) __attribute__((aligned(sizeof(real)), may_alias)) unaligned_vector;

// A register block is a function of constant sizes. Inlined and unrolled, its arrays are registers.
#define INLINE static inline __attribute__((always_inline))
#define UNROLLED _Pragma("GCC unroll 16")
#define NOT_UNROLLED _Pragma("GCC unroll 1")
// A function of its own gets all the registers, and a WebAssembly engine optimizes it once it is hot.
#define KERNEL static __attribute__((noinline, unused))

// A bit for each lane.
typedef unsigned Lanes;
enum { ALL_LANES = (1 << LANES) - 1 };

INLINE Lanes first_lanes(size_t count) { return count < LANES ? (1u << count) - 1 : ALL_LANES; }

// Keeps a column's address in a register. WebAssembly would otherwise compute it anew for each load.
INLINE real *opaque(real *at) {
#ifdef WASM
  __asm__("" : "+r"(at));
#endif
  return at;
}

INLINE real *bytes_on(const real *at, size_t bytes) { return (real *)((const char *)at + bytes); }

INLINE vector splat(real x) { return x - (vector){0}; }
INLINE vector load(const real *at) { return *(const unaligned_vector *)at; }
INLINE void store(real *at, vector v) { *(unaligned_vector *)at = v; }

#if defined(HAS_MASKS) && !defined(__AVX512F__)
INLINE __m256i to_mask(Lanes lanes) {
  typedef BY_PRECISION(int64_t, int32_t) integer;
  VECTOR_OF(integer) bits = {1, 2, 4, 8,
#if PRECISION == 32
                             16, 32, 64, 128
#endif
  };
  return (__m256i)((bits & (integer)lanes) == bits);
}
#endif

// The other lanes are 0, and their memory is not touched.
INLINE vector load_only(Lanes lanes, const real *at) {
  if (__builtin_constant_p(lanes) && lanes == ALL_LANES) return load(at);
#if defined(HAS_MASKS) && defined(__AVX512F__)
  return X86(maskz_loadu)(lanes, at);
#elif defined(HAS_MASKS)
  return X86(maskload)(at, to_mask(lanes));
#else
  if (lanes == ALL_LANES) return load(at);
  vector v = {0};
  for (int l = 0; l < LANES; l++)
    if (lanes >> l & 1) v[l] = at[l];
  return v;
#endif
}

INLINE void store_only(Lanes lanes, real *at, vector v) {
  if (lanes == ALL_LANES) return store(at, v);
#if defined(HAS_MASKS) && defined(__AVX512F__)
  X86(mask_storeu)(at, lanes, v);
#else
  for (int l = 0; l < LANES; l++)
    if (lanes >> l & 1) at[l] = v[l];
#endif
}

// c + a·b, and c − a·b. They round once where FUSED is set.
#if defined(X86)
enum { FUSED = true };
INLINE vector add_product(vector c, vector a, vector b) { return X86(fmadd)(a, b, c); }
INLINE vector less_product(vector c, vector a, vector b) { return X86(fnmadd)(a, b, c); }
#elif defined(NEON)
enum { FUSED = true };
INLINE vector add_product(vector c, vector a, vector b) { return NEON(fma)(c, a, b); }
INLINE vector less_product(vector c, vector a, vector b) { return NEON(fms)(c, a, b); }
#elif defined(__wasm_relaxed_simd__)
// The engine fuses these only where the processor can.
enum { FUSED = false };
INLINE vector add_product(vector c, vector a, vector b) {
  return (vector)WASM(relaxed_madd)((v128_t)a, (v128_t)b, (v128_t)c);
}
INLINE vector less_product(vector c, vector a, vector b) {
  return (vector)WASM(relaxed_nmadd)((v128_t)a, (v128_t)b, (v128_t)c);
}
#else
enum { FUSED = false };
INLINE vector add_product(vector c, vector a, vector b) { return c + a * b; }
INLINE vector less_product(vector c, vector a, vector b) { return c - a * b; }
#endif

INLINE bool has_nan(vector v) {
#ifdef WASM
  return wasm_v128_any_true((v128_t)(v != v));
#else
  bool found = false;
  UNROLLED for (int l = 0; l < LANES; l++) found |= v[l] != v[l];
  return found;
#endif
}

INLINE vector square_root(vector v) {
#if defined(X86)
  return X86(sqrt)(v);
#elif defined(WASM)
  return (vector)WASM(sqrt)((v128_t)v);
#else
  for (int l = 0; l < LANES; l++) v[l] = (real)__builtin_sqrt(v[l]);
  return v;
#endif
}

#if PRECISION == 64
typedef VECTOR_OF(uint64_t) Bits;

typedef float __attribute__((vector_size(VECTOR_BYTES / 2), aligned(4), may_alias)) narrow_vector;

INLINE vector load_widened(const float *at) {
#ifdef WASM
  return (vector)wasm_f64x2_promote_low_f32x4(wasm_v128_load64_zero(at));
#else
  return __builtin_convertvector(*(const narrow_vector *)at, vector);
#endif
}

INLINE void store_narrowed(float *at, vector v) {
#ifdef WASM
  wasm_v128_store64_lane(at, wasm_f32x4_demote_f64x2_zero((v128_t)v), 0);
#else
  *(narrow_vector *)at = __builtin_convertvector(v, narrow_vector);
#endif
}

#ifdef __clang__
#define SHUFFLE(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define SHUFFLE(a, b, ...) __builtin_shuffle(a, b, (Bits){__VA_ARGS__})
#endif

// The lanes of a and b in turn, from their lower halves or their upper ones.
INLINE vector interleave(vector a, vector b, bool upper) {
#if defined(__AVX512F__)
  return upper ? SHUFFLE(a, b, 4, 12, 5, 13, 6, 14, 7, 15)
               : SHUFFLE(a, b, 0, 8, 1, 9, 2, 10, 3, 11);
#elif defined(X86)
  return upper ? SHUFFLE(a, b, 2, 6, 3, 7) : SHUFFLE(a, b, 0, 4, 1, 5);
#else
  return upper ? SHUFFLE(a, b, 1, 3) : SHUFFLE(a, b, 0, 2);
#endif
}
#endif

// The sum of the lanes, by halves.
INLINE real total(vector v) {
#if defined(__AVX512F__)
  return X86(reduce_add)(v);
#else
  UNROLLED for (int half = LANES / 2; half > 0; half /= 2)
    UNROLLED for (int l = 0; l < half; l++) v[l] += v[l + half];
  return v[0];
#endif
}

// Asks for what a stream that is now at `at` will soon need. Any address is harmless.
INLINE void prefetch(const void *at) { __builtin_prefetch((const char *)at + 1024); }

// How many columns a kernel that meets each entry once reads side by side, and whether it prefetches
// them. Measured on Zen 5 with AVX-512, and on Zen 3, whose own prefetcher is faster on few streams.
#if defined(__AVX512F__)
enum { STREAMS = 32, PREFETCHES_STREAMS = true };
#else
enum { STREAMS = 8, PREFETCHES_STREAMS = false };
#endif

// Asks for a line that is needed later, and so only for the second-level cache.
INLINE void prefetch_far(const void *at) { __builtin_prefetch(at, 0, 2); }
