// The random numbers of @orthoblock/core, a vector at a time: Threefry-2×32 with 20 rounds, of
// Salmon, Moraes, Dror and Shaw, "Parallel random numbers: as easy as 1, 2, 3", 2011.
#pragma once
#include "tile.h"

typedef VECTOR_OF(uint32_t) Words;
enum { WORDS = VECTOR_BYTES / sizeof(uint32_t) };

// The first and the second word of each of a segment's draws.
typedef struct {
  _Alignas(CACHE_LINE) uint32_t word[2][SEGMENT];
} Draws;

// Makes draws (i, c) to (i + count − 1, c), and a few more to fill the last vector.
static void draw(Draws *draws, const Sketch *sketch, uint64_t i, size_t c, size_t count) {
  static const int ROTATIONS[] = {13, 15, 26, 6, 17, 29, 16, 24};
  uint32_t keys[] = {sketch->seed, sketch->stream, sketch->seed ^ sketch->stream ^ 0x1bd11bda};
  Words lane;
  for (uint32_t l = 0; l < WORDS; l++) lane[l] = l;
  for (size_t k = 0; k < count; k += WORDS) {
    uint64_t counter = i + k + ((uint64_t)c << 32);
    Words low = lane + (uint32_t)counter, high = (uint32_t)(counter >> 32) - (Words)(low < lane);
    Words a = low + keys[0], b = high + keys[1];
    UNROLLED for (uint32_t group = 1; group <= 5; group++) {
      UNROLLED for (int round = 0; round < 4; round++) {
        int bits = ROTATIONS[(group - 1) % 2 * 4 + round];
        a += b;
        b = (b << bits | b >> (32 - bits)) ^ a;
      }
      a += keys[group % 3];
      b += keys[(group + 1) % 3] + group;
    }
    memcpy(&draws->word[0][k], &a, sizeof a);
    memcpy(&draws->word[1][k], &b, sizeof b);
  }
}

// Bit `bit` mod 64 of draw k.
INLINE uint32_t bit_of(const Draws *draws, size_t k, size_t bit) {
  return draws->word[bit / 32 % 2][k] >> bit % 32 & 1;
}

// A word in each lane of float64.
INLINE Bits load_words(const uint32_t *at) {
  uint32_t __attribute__((vector_size(VECTOR_BYTES / 2))) words;
  memcpy(&words, at, sizeof words);
  return __builtin_convertvector(words, Bits);
}

// Exact below 2⁵².
INLINE vector to_real(Bits whole) { return (vector)(whole | (Bits)splat(0x1p52)) - 0x1p52; }

// Flips the sign of the lanes whose lowest bit is set.
INLINE vector flipped(vector v, Bits bits) { return (vector)((Bits)v ^ bits << 63); }
