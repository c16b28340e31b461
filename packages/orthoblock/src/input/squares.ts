/** A function that is called often is compiled whole, and runs faster than one long loop. */
const CHUNK: number = 4096;

function sumBetween(x: ArrayLike<number>, from: number, to: number): number {
  let even = 0;
  let odd = 0;
  let k = from;
  for (; k + 4 <= to; k += 4) {
    even += x[k] * x[k] + x[k + 2] * x[k + 2];
    odd += x[k + 1] * x[k + 1] + x[k + 3] * x[k + 3];
  }
  for (; k < to; k++) even += x[k] * x[k];
  return even + odd;
}

/** The plain sum, which may overflow or underflow. It is the quickest scan of a long input. */
export function sumOfSquares(x: ArrayLike<number>): number {
  let sum = 0;
  for (let k = 0; k < x.length; k += CHUNK) sum += sumBetween(x, k, Math.min(k + CHUNK, x.length));
  return sum;
}
