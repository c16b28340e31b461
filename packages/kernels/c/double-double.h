// Sums in double-double, which is a high word followed by a low one.
#pragma once

// a + b − sum exactly, where sum is a + b as rounded. It serves numbers and vectors alike.
#define SUM_ERROR(a, b, sum) (((a) - ((sum) - ((sum) - (a)))) + ((b) - ((sum) - (a))))

// total ← total + (high + low), with a relative error of a few u².
static inline void add_doubled(double total[2], double high, double low) {
  double highs = total[0] + high, lows = total[1] + low;
  double carry = SUM_ERROR(total[0], high, highs) + lows, rough = highs + carry;
  double rest = SUM_ERROR(highs, carry, rough) + SUM_ERROR(total[1], low, lows);
  total[0] = rough + rest;
  total[1] = SUM_ERROR(rough, rest, total[0]);
}
