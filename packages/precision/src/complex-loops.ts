import type { Arithmetic, Scalar, VectorLoops } from "@orthoblock/core";

export interface Complex {
  readonly re: Scalar;
  readonly im: Scalar;
}

/** Vectors are taken this many numbers at a time, so that the scratch arrays stay short. */
const CHUNK: number = 128;

/** Complex loops made of the real ones of `base`, so that they build no object for each entry. */
export function complexLoops(base: Arithmetic): VectorLoops<Complex> {
  const { words, add, subtract, dot, axpy } = base;
  const [left, right] = [0, 1].map(() => new Float64Array(2 * CHUNK * words));

  /** Writes the real parts from number 0 of `parts` on, and the imaginary ones from `CHUNK` on. */
  function separate(n: number, x: Float64Array, i: number, parts: Float64Array): void {
    for (let word = 0; word < words; word++) {
      for (let k = 0, at = 2 * i * words + word; k < n; k++, at += 2 * words) {
        parts[k * words + word] = x[at];
        parts[(CHUNK + k) * words + word] = x[at + words];
      }
    }
  }

  function timesImaginaryUnit(n: number, x: Float64Array, i: number, turned: Float64Array): void {
    const from = 2 * i * words;
    for (let word = 0; word < words; word++) {
      for (let at = word; at < 2 * n * words; at += 2 * words) {
        turned[at] = -x[from + at + words];
        turned[at + words] = x[from + at];
      }
    }
  }

  return {
    dot(n, x, i, y, j): Complex {
      let [re, im] = [base.zero, base.zero];
      for (let done = 0; done < n; done += CHUNK) {
        const count = Math.min(CHUNK, n - done);
        separate(count, x, i + done, left);
        separate(count, y, j + done, right);
        re = add(re, add(dot(count, left, 0, right, 0), dot(count, left, CHUNK, right, CHUNK)));
        im = add(
          im,
          subtract(dot(count, left, 0, right, CHUNK), dot(count, left, CHUNK, right, 0)),
        );
      }
      return { re, im };
    },
    axpy(n, a, x, i, y, j): void {
      for (let done = 0; done < n; done += CHUNK) {
        const count = Math.min(CHUNK, n - done);
        timesImaginaryUnit(count, x, i + done, left);
        axpy(2 * count, a.re, x, 2 * (i + done), y, 2 * (j + done));
        axpy(2 * count, a.im, left, 0, y, 2 * (j + done));
      }
    },
  };
}
