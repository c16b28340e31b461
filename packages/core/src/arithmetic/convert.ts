import { type DenseMatrix, type FloatArray, partsOf } from "../matrix.js";
import type { Arithmetic, Scalar } from "./arithmetic.js";

/** Words of one real number: more than one if the arithmetic is finer than float64. */
export function wordsPerPart({ words, field }: Arithmetic): number {
  return words / partsOf(field);
}

/** `other` if it is of the same field and has more digits, and otherwise `arithmetic`. */
export function finerOf(arithmetic: Arithmetic, other: Arithmetic): Arithmetic {
  const finer = other.field === arithmetic.field && other.unitRoundoff < arithmetic.unitRoundoff;
  return finer ? other : arithmetic;
}

const nudged: Float64Array = new Float64Array(1);
const nudgedBits: BigInt64Array = new BigInt64Array(nudged.buffer);

/**
 * The float64 to round to an arithmetic of one word in place of hi + lo. Rounding the sum twice
 * could make a false tie, so for fewer digits than float64 an inexact sum is given an odd last bit.
 */
function asOneWord({ unitRoundoff }: Arithmetic, hi: number, lo: number): number {
  if (lo === 0) return hi;
  nudged[0] = hi + lo;
  const error = Math.abs(hi) >= Math.abs(lo) ? lo - (nudged[0] - hi) : hi - (nudged[0] - lo);
  if (unitRoundoff > 2 ** -53 && Number.isFinite(error) && nudgedBits[0] % 2n === 0n) {
    nudgedBits[0] += BigInt(Math.sign(error) * Math.sign(nudged[0]));
  }
  return nudged[0];
}

/** Rounds plain numbers into the words of `arithmetic`, filling `words`. */
export function encode(
  arithmetic: Arithmetic,
  { data, low, field }: Omit<DenseMatrix<ArrayLike<number>>, "rows" | "cols">,
  words: Float64Array,
): void {
  const entry = (values: ArrayLike<number>, k: number): Scalar =>
    field === "complex"
      ? arithmetic.from(values[2 * k], values[2 * k + 1])
      : arithmetic.from(values[k]);
  const rest = wordsPerPart(arithmetic) > 1 ? low : undefined;
  const leading =
    low && !rest ? Float64Array.from(data, (hi, k) => asOneWord(arithmetic, hi, low[k])) : data;
  for (let k = 0, n = words.length / arithmetic.words; k < n; k++) {
    const x = entry(leading, k);
    arithmetic.store(words, k, rest ? arithmetic.add(x, entry(rest, k)) : x);
  }
}

/** Writes word `word` of each real number in `words` to `values`. Word 0 is the nearest float64. */
export function decode(
  arithmetic: Arithmetic,
  words: Float64Array,
  values: FloatArray,
  word: number = 0,
): void {
  const stride = wordsPerPart(arithmetic);
  if (stride === 1 && values.length === words.length) values.set(words);
  else for (let k = 0, n = words.length / stride; k < n; k++) values[k] = words[k * stride + word];
}

/** Rounds the numbers of one arithmetic to another, keeping every digit that both have. */
export function convert(
  from: Arithmetic,
  source: Float64Array,
  to: Arithmetic,
  target: Float64Array,
): void {
  const stride = wordsPerPart(from);
  const terms = wordsPerPart(to) > 1 ? stride : 1;
  const shortens = terms < stride && to.unitRoundoff > 2 ** -53;
  const part = (at: number): number =>
    shortens ? asOneWord(to, source[at], source[at + 1]) : source[at];
  const term = (at: number): Scalar =>
    to.from(part(at), from.field === "complex" ? part(at + stride) : 0);
  for (let k = 0, n = source.length / from.words; k < n; k++) {
    let x = term(k * from.words + terms - 1);
    for (let word = terms - 2; word >= 0; word--) x = to.add(term(k * from.words + word), x);
    to.store(target, k, x);
  }
}
