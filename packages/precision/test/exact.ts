// Exact rational numbers over BigInt: the reference for every arithmetic.
import { Random } from "@orthoblock/core";

export const ratio = (top, bottom = 1n) => (bottom < 0n ? [-top, -bottom] : [top, bottom]);
export function plus([a, b], [c, d]) {
  if (b < d) return plus([c, d], [a, b]);
  return b % d === 0n ? [a + c * (b / d), b] : [a * d + c * b, b * d];
}
export const minus = (x, [c, d]) => plus(x, [-c, d]);
export const times = ([a, b], [c, d]) => [a * c, b * d];
export const over = ([a, b], [c, d]) => ratio(a * d, b * c);

const absolute = (n) => (n < 0n ? -n : n);
const bitLength = (n) => n.toString(2).length;
const shifted = ([a, b], bits) => (bits >= 0 ? [a << BigInt(bits), b] : [a, b << BigInt(-bits)]);

export function exact(x) {
  if (x === 0) return ratio(0n);
  const [bits] = new BigUint64Array(Float64Array.of(x).buffer);
  const biased = Number((bits >> 52n) & 0x7ffn);
  const significand = (bits & (2n ** 52n - 1n)) | (biased > 0 ? 2n ** 52n : 0n);
  return shifted([x < 0 ? -significand : significand, 1n], Math.max(biased, 1) - 1075);
}

/** √x to 400 bits, with an odd last bit if it is inexact, so that it rounds as the root does. */
export function root([a, b]) {
  const square = (a * b) << 802n;
  if (square === 0n) return ratio(0n);
  let r = 1n << BigInt(Math.ceil(bitLength(square) / 2));
  for (let next = (r + square / r) / 2n; next < r; next = (r + square / r) / 2n) r = next;
  return [r * r === square ? 2n * r : 2n * r + 1n, b << 402n];
}

/** Rounds to nearest, ties to even, in an IEEE format. */
export function nearest([top, bottom], digits = 53, largestExponent = 1023) {
  if (top === 0n) return 0;
  const size = [absolute(top), bottom];
  let exponent = bitLength(size[0]) - bitLength(bottom);
  const [lead, unit] = shifted(size, -exponent);
  if (lead < unit) exponent--;
  const place = Math.max(exponent, 1 - largestExponent) - digits + 1;
  const [a, b] = shifted(size, -place);
  const [units, twiceRest] = [a / b, 2n * (a % b)];
  const up = twiceRest > b || (twiceRest === b && units % 2n === 1n);
  const value = Number(up ? units + 1n : units) * 2 ** place;
  return (top < 0n ? -1 : 1) * (value >= 2 ** (largestExponent + 1) ? Infinity : value);
}

export function wordsOf(arithmetic, x) {
  const words = new Float64Array(arithmetic.words);
  arithmetic.store(words, 0, x);
  return Array.from(words);
}

export const sumOf = (words) => words.map(exact).reduce(plus);

export const relativeError = (value, truth) =>
  value[0] === 0n && truth[0] === 0n ? 0 : Math.abs(nearest(over(minus(value, truth), truth)));

/** A seeded stream of numbers. */
export function draws(seed) {
  const random = new Random(seed);
  let index = 0;
  const uniform = () => random.uniform(index++);
  const integer = (least, most) => least + Math.floor(uniform() * (most - least + 1));
  /** Of either sign, with so many random bits, and of about 2^exponent. */
  const number = (exponent, digits = 53) =>
    (uniform() < 0.5 ? -1 : 1) *
    (1 + Math.floor(uniform() * 2 ** (digits - 1)) * 2 ** (1 - digits)) *
    2 ** exponent;
  /** A number of any real arithmetic. Some words are short or far apart, which makes ties. */
  function scalar(arithmetic, exponent) {
    let x = arithmetic.from(number(exponent, uniform() < 0.2 ? integer(1, 53) : 53));
    for (let word = 1; word < arithmetic.words; word++) {
      const gap = uniform() < 0.2 ? integer(0, 60) : 0;
      const rest = number(exponent - 53 * word - gap, uniform() < 0.2 ? 1 : 53);
      x = arithmetic.add(x, arithmetic.from(rest));
    }
    return x;
  }
  return { uniform, integer, number, scalar };
}
