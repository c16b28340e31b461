import {
  type Arithmetic,
  type CsrLike,
  type Field,
  loadBlock,
  partsOf,
  Random,
  type RandomSketch,
  Small,
  type Space,
} from "@orthoblock/core";

export function closing<T>(space: Space, work: (space: Space) => T): T {
  try {
    return work(space);
  } finally {
    space.close();
  }
}

/** Seeded operands with entries in (−1, 1). */
export class Draws {
  private readonly random: Random;
  private index = 0;

  constructor(seed: number) {
    this.random = new Random(seed);
  }

  next = () => 2 * this.random.uniform(this.index++) - 1;
  below = (count: number) => Math.floor(((this.next() + 1) / 2) * count);

  numbers(length: number, scale = 1) {
    const numbers = new Float64Array(length);
    for (let k = 0; k < length; k++) numbers[k] = scale * this.next();
    return numbers;
  }

  dense(field: Field, rows: number, cols: number, scale = 1) {
    return { rows, cols, field, data: this.numbers(rows * cols * partsOf(field), scale) };
  }

  small(arithmetic: Arithmetic, rows: number, cols: number, scale = 1) {
    return Small.from(arithmetic, this.dense(arithmetic.field, rows, cols, scale));
  }

  block(space: Space, cols: number, scale = 1) {
    return loadBlock(space, this.dense(space.arithmetic.field, space.rows, cols, scale));
  }

  /** A well conditioned upper triangle, with junk below it that no one may read. */
  triangle(arithmetic: Arithmetic, size: number, scale = 1) {
    const R = this.small(arithmetic, size, size, scale / size);
    for (let j = 0; j < size; j++) {
      R.set(
        j,
        j,
        arithmetic.from(scale * (2 + this.next()) * Math.sign(this.next()), scale * this.next()),
      );
      for (let i = j + 1; i < size; i++) R.set(i, j, arithmetic.from(Number.NaN));
    }
    return R;
  }

  /**
   * Runs of up to `longestRun` rows that share their distances from the diagonal, which lie between
   * `least` and `most`. Rows may be empty, unsorted or name a column twice.
   */
  csr(field: Field, rows: number, longestRun: number, least: number, most: number): CsrLike {
    const [indptr, indices] = [[0], [] as number[]];
    let [distances, left] = [[] as number[], 0];
    for (let i = 0; i < rows; i++, left--) {
      if (left === 0) {
        left = 1 + this.below(longestRun);
        distances = Array.from(
          { length: this.below(6) },
          () => least + this.below(most - least + 1),
        );
      }
      for (const d of distances) if (i + d >= 0 && i + d < rows) indices.push(i + d);
      indptr.push(indices.length);
    }
    const data = this.numbers(indices.length * partsOf(field), 0.1);
    return { rows, cols: rows, field, indptr, indices, data };
  }
}

export function everySketch(size: number): RandomSketch[] {
  const key = { size, seed: 7, stream: 3 };
  return [
    { kind: "gaussian", ...key },
    { kind: "rademacher", ...key },
    { kind: "sparseSign", ...key, nonzeros: 5 },
    { kind: "hadamard", ...key, order: 1024 },
  ];
}
