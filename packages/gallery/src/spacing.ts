/** Term k of a sequence, counting from 0. */
export type Sequence = (k: number) => number;

/** `count` equally spaced terms, both ends included. */
export function evenly(first: number, last: number, count: number): Sequence {
  return (k) => (k > 0 && k === count - 1 ? last : first + ((last - first) * k) / (count - 1 || 1));
}

/** `count` terms with a constant ratio, both ends included. */
export function geometrically(first: number, last: number, count: number): Sequence {
  const fraction = evenly(0, 1, count);
  return (k) => first ** (1 - fraction(k)) * last ** fraction(k);
}
