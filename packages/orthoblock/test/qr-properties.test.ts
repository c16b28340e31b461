// Matrices built to make a Gram matrix look better than it is.
import { gaussian, kahan, randomOrthonormal, withSingularValues } from "@orthoblock/gallery";
import fc from "fast-check";
import { qr } from "orthoblock";
import { at, mapped, matrixOf } from "test-support";
import { describe, it } from "vitest";
import { BACKENDS, BOUND, expectAccurate } from "./qr-support.js";

const between = (low, high) =>
  fc.integer({ min: 0, max: 1000 }).map((k) => low + ((high - low) * k) / 1000);

function product(A, B) {
  return matrixOf(A.rows, B.cols, (i, j) => {
    let sum = 0;
    for (let k = 0; k < A.cols; k++) sum += at(A, i, k) * at(B, k, j);
    return sum;
  });
}

const spectrum =
  (value) =>
  ({ rows, cols, tiny, seed }) =>
    withSingularValues(
      rows,
      cols,
      Array.from({ length: cols }, (_, k) => value(k, cols, tiny, seed)),
      seed,
    );

/** Each gives a matrix whose least singular value is about `tiny` times its largest, or less. */
const KINDS = {
  "geometric singular values": spectrum((k, cols, tiny) => tiny ** (k / (cols - 1))),
  "two clusters of singular values": spectrum((k, cols, tiny, seed) =>
    k <= seed % (cols - 1) ? 1 : tiny,
  ),
  "one singular value below a cluster": spectrum((k, _, tiny) => [1, tiny][k] ?? Math.sqrt(tiny)),
  "a Kahan matrix for R": ({ rows, cols, tiny, seed }) =>
    product(randomOrthonormal(rows, cols, seed), kahan(cols, Math.asin(tiny ** (0.5 / cols)))),
  "a unit triangle with an exponential inverse": ({ rows, cols, tiny }) =>
    matrixOf(rows, cols, (i, j) => (i === j ? 1 : i < j ? 1 - tiny ** (-1 / cols) : 0)),
  "a column that nearly repeats": ({ rows, cols, tiny, seed }) => {
    const G = gaussian(rows, cols, seed);
    return mapped(G, (x, i, j) => (j === 1 + (seed % (cols - 1)) ? at(G, i, 0) + tiny * x : x));
  },
  "columns that are nearly constant": ({ rows, cols, tiny, seed }) =>
    matrixOf(rows, cols, (i, j) => (1 + j + (seed % 7)) / 7 + (i % (cols + 1) === j ? tiny : 0)),
  "a few heavy rows": ({ rows, cols, tiny, seed }) =>
    mapped(gaussian(rows, cols, seed), (x, i) => (rows - i <= 1 + (seed % cols) ? x : tiny * x)),
  "small whole numbers of low rank": ({ rows, cols, seed }) => {
    const rank = 1 + (seed % cols);
    return product(
      ...[gaussian(rows, rank, seed), gaussian(rank, cols, seed, 1)].map((M) =>
        mapped(M, Math.round),
      ),
    );
  },
};

describe.each([
  { precision: "float64", digits: 16, decades: 250 },
  { precision: "float32", digits: 7, decades: 15 },
])("in $precision the default qr is not fooled by", ({ precision, digits, decades }) => {
  const problems = fc.record({
    cols: fc.integer({ min: 2, max: 24 }),
    aspect: fc.constantFrom(1, 3, 4, 10, 40),
    // Half of the draws lie where the Gram matrix has just lost its last digit.
    tiny: fc
      .oneof(between(0.01, digits + 2), between(digits / 2 - 1.5, digits / 2 + 1))
      .map((power) => 10 ** -power),
    grading: fc.oneof(fc.constant(0), between(0, decades)),
    seed: fc.nat(),
    backend: fc.constantFrom(...BACKENDS),
    // Such small matrices are sketched only on request.
    rowsPerColumn: fc.constantFrom(undefined, undefined, undefined, 1, 2, 8, 8),
  });

  it.each(Object.entries(KINDS))("%s", (_, make) => {
    const holds = fc.property(
      problems,
      ({ aspect, grading, backend, rowsPerColumn, ...problem }) => {
        const unscaled = make({ ...problem, rows: aspect * problem.cols + (problem.seed % 3) });
        const X = mapped(unscaled, (x, _, j) => x * 10 ** (grading * Math.cos(j + problem.seed)));
        const sketchSize = rowsPerColumn && rowsPerColumn * X.cols;
        expectAccurate(X, qr(X, { backend, precision, sketchSize }), BOUND[precision]);
      },
    );
    fc.assert(holds, { seed: 1, numRuns: 40 });
  });
});

it("the default qr takes entries of unrelated sizes", () => {
  const entry = fc.oneof(
    fc.constantFrom(0, 1, -1),
    fc.double({ min: -1e300, max: 1e300, noNaN: true }),
  );
  const shapes = fc.tuple(
    fc.integer({ min: 1, max: 14 }),
    fc.integer({ min: 1, max: 4 }),
    fc.constantFrom(...BACKENDS),
  );
  const holds = fc.property(
    shapes,
    fc.array(entry, { minLength: 56, maxLength: 56 }),
    ([rows, cols, backend], entries) => {
      // A column of subnormals alone has an R that cannot be stored to full accuracy.
      const X = matrixOf(
        rows,
        cols,
        (i, j) => entries[i + j * rows] + (i === j % rows ? 1e-300 : 0),
      );
      expectAccurate(X, qr(X, { backend }));
    },
  );
  fc.assert(holds, { seed: 1, numRuns: 400 });
});
