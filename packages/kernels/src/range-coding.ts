// Adaptive binary range coding: the model that scripts/pack.ts and unpack.ts share.

/** A chance is a share of 2¹⁴. */
export const CHANCE_BITS: number = 14;
/** Below this the range is widened by a byte, so it stays a small integer. */
export const LEAST_RANGE: number = 2 ** 22;
/** A new byte's context is the byte before it. Those of the numbers follow, one for each of their bytes. */
export const Context = { Count: 256, Length: 264, Distance: 272, End: 280 } as const;

/** For each context and each start of a byte: the chance that the next bit is 0, over two bits of age. */
export function newModel(): Uint16Array {
  return new Uint16Array(Context.End << 8).fill(1 << (CHANCE_BITS + 1));
}

/** Most places are met only a few times, so each learns fast at first. */
export function learned(state: number, bit: number): number {
  const age = state & 3;
  const chance = state >> 2;
  const target = bit ? 32 : (1 << CHANCE_BITS) - 32;
  return ((chance + ((target - chance) >> (age + 1))) << 2) | (age < 3 ? age + 1 : 3);
}
