// The Box-Muller transform on vectors. The logarithm and the sine are series on reduced ranges, cut
// where the terms fall below the roundoff.
#pragma once
#include "random.h"

// √(−2·ln u), for u = (word + ½)/2³².
INLINE vector radius(Bits word) {
  // u = m·2ᵉ, with m between √½ and √2.
  Bits u = (Bits)((to_real(word) + 0.5) * 0x1p-32), root = (Bits)splat(0.70710678118654752);
  Bits shifted = u + ((Bits)splat(1) - root);
  vector e = to_real(shifted >> 52) - 1023, m = (vector)((shifted << 12 >> 12) + root);
  // ln m = 2·artanh s
  vector s = (m - 1) / (m + 1), series = splat(1.0 / 19);
  UNROLLED for (int k = 17; k > 0; k -= 2) series = add_product(splat(1.0 / k), series, s * s);
  return square_root(-2 * add_product(2 * s * series, e, splat(0.69314718055994531)));
}

// For an angle of at most π/4.
INLINE vector sine(vector angle) {
  vector series = splat(1);
  UNROLLED for (int k = 15; k > 1; k -= 2)
    series = less_product(splat(1), series, angle * angle * (1.0 / (k * (k - 1))));
  return angle * series;
}

// Fills two columns, of whole vectors, with the normal pairs of the first `count` draws.
static void normal_pairs(const Draws *draws, size_t count, real *cosines, real *sines) {
  // Two short loops overlap their long chains better than one.
  for (size_t k = 0; k < count; k += LANES)
    store(cosines + k, radius(load_words(&draws->word[0][k])));
  for (size_t k = 0; k < count; k += LANES) {
    // The angle is the nearest whole number of quarter turns, and a rest.
    Bits word = load_words(&draws->word[1][k]) + (1 << 29), quarters = word >> 30;
    vector s = sine((to_real(word & ((1 << 30) - 1)) - 0x1p29) * (6.2831853071795865 * 0x1p-32));
    vector c = square_root(less_product(splat(1), s, s));
    vector r = flipped(load(cosines + k), quarters >> 1);
    Bits odd = -(quarters & 1);
    store(cosines + k, r * (vector)(((Bits)-s & odd) | ((Bits)c & ~odd)));
    store(sines + k, r * (vector)(((Bits)c & odd) | ((Bits)s & ~odd)));
  }
}
