import {
  float64,
  gram,
  hadamardRows,
  loadBlock,
  plainSpace,
  Small,
  sketchOf,
  sketchSize,
} from "@orthoblock/core";
import { gaussian } from "@orthoblock/gallery";
import { wasmSpace } from "@orthoblock/kernels";
import { bfloat16, complex, doubleDouble, float16, float32 } from "@orthoblock/precision";
import { describe, expect, test } from "vitest";
import {
  applySketch,
  blockSrht,
  countSketch,
  drawSketch,
  rademacherSketch,
  sketches,
  sparseSign,
  sparseSignWith,
  srht,
} from "../src/index.js";
import { dense, hadamardEntry, identityColumns } from "./support.js";

const [rows, cols, size] = [301, 3, 27];
const X = dense(gaussian(rows, cols));
const matrixOf = (sketch, n = rows) => dense(applySketch(sketch, identityColumns(n, n)));
const error = (got, wanted) => got.in(wanted.arithmetic).minus(wanted).norm() / wanted.norm();

function ask(space, M, sketch, options) {
  try {
    return space.reduce(sketchOf(loadBlock(space, M), sketch, options))[0];
  } finally {
    space.close();
  }
}

describe.each(sketches)("$id", (family) => {
  const sketch = drawSketch({ rows, cols }, { family, size, seed: 5 });
  const Theta = matrixOf(sketch);

  test("is one matrix in every arithmetic", () => {
    const imaginary = dense(gaussian(rows, cols, 1));
    for (const real of [float64, float32, float16, bfloat16, doubleDouble]) {
      for (const arithmetic of [real, complex(real)]) {
        const M = Small.of(arithmetic, rows, cols, (i, j) =>
          arithmetic.from(X.get(i, j), imaginary.get(i, j)),
        );
        const fine = arithmetic === real ? float64 : complex(float64);
        const P = ask(plainSpace(rows, { arithmetic }), M, sketch);
        expect(P.arithmetic).toBe(arithmetic);
        const u = Math.max(real.unitRoundoff, float64.unitRoundoff);
        expect(error(P, Theta.in(fine).times(M.in(fine)))).toBeLessThan(12 * u);
      }
    }
  });

  test("is the same matrix on the tuned space, with the same bits for any threads", () => {
    const [one, two] = [1, 2].map((threads) => ask(wasmSpace(rows, { threads }), X, sketch));
    expect(error(one, Theta.times(X))).toBeLessThan(1e-14);
    expect(two.data).toEqual(one.data);
  });

  test("has columns that do not depend on the number of rows", () => {
    expect(error(matrixOf(sketch, 100), Theta.resized(size, 100))).toBeLessThan(1e-15);
  });

  test("sums in the arithmetic that the ask names", () => {
    const coarse = X.in(float32);
    for (const open of [plainSpace, wasmSpace]) {
      const P = ask(open(rows, { arithmetic: float32 }), coarse, sketch, { arithmetic: float64 });
      expect(error(P, Theta.times(coarse.in(float64)))).toBeLessThan(1e-14);
    }
  });

  test("leaves out leading rows, or keeps them as they are", () => {
    const tail = X.copy().place(0, 0, new Small(float64, 37, cols));
    const Psi = { kind: "keep", rows: 37, rest: sketch };
    for (const open of [plainSpace, wasmSpace]) {
      expect(error(ask(open(rows), X, sketch, { from: 37 }), Theta.times(tail))).toBeLessThan(
        1e-14,
      );
      const wanted = X.resized(37, cols).above(Theta.times(tail));
      expect(error(ask(open(rows), X, Psi), wanted)).toBeLessThan(1e-14);
    }
    expect(sketchSize(Psi, rows)).toBe(37 + size);
  });

  test("shares one reduction with other asks", () => {
    const space = plainSpace(rows);
    const block = loadBlock(space, X);
    const Psi = { kind: "keep", rows: 2, rest: sketch };
    const [top, G, P] = space.reduce(sketchOf(block, Psi), gram(block), sketchOf(block, sketch));
    expect(space.reductions).toBe(1);
    expect(top.resized(2, cols).data).toEqual(X.resized(2, cols).data);
    expect(error(G, X.adjointTimes(X))).toBe(0);
    expect(error(P, Theta.times(X))).toBeLessThan(1e-14);
  });

  test("changes with the seed", () => {
    const other = matrixOf(drawSketch({ rows, cols }, { family, size, seed: 6 }));
    expect(error(other, Theta)).toBeGreaterThan(1);
  });
});

test.each([
  [countSketch, 1],
  [sparseSign, 8],
  [sparseSignWith({ nonzeros: 11 }), 11],
  [sparseSignWith({ nonzeros: 99 }), size],
  [rademacherSketch, size],
  [srht, size],
])("family %#: a column has its number of equal entries, and unit norm", (family, count) => {
  const Theta = matrixOf(drawSketch({ rows, cols }, { family, size }));
  for (let i = 0; i < rows; i++) {
    const entries = [...Theta.part(0, i, size, 1).data].filter((x) => x !== 0).map(Math.abs);
    expect(entries).toEqual(Array(count).fill(1 / Math.sqrt(count)));
  }
});

test("an SRHT is distinct rows of the Hadamard matrix, with a sign for each column", () => {
  const sketch = drawSketch({ rows, cols }, { family: srht, size });
  const [Theta, kept] = [matrixOf(sketch), hadamardRows(sketch)];
  expect(new Set(kept).size).toBe(size);
  const signs = Array.from({ length: rows }, (_, i) => Theta.get(0, i) * hadamardEntry(kept[0], i));
  const wanted = Small.of(float64, size, rows, (k, i) => signs[i] * hadamardEntry(kept[k], i));
  expect(error(Theta, wanted)).toBe(0);
  expect(Math.abs(signs.filter((sign) => sign < 0).length - rows / 2)).toBeLessThan(40);
});

test("each block of a block SRHT has orthogonal rows, and signs of its own", () => {
  const Theta = matrixOf({ ...drawSketch({ rows, cols }, { family: blockSrht, size }), order: 64 });
  const blocks = [0, 64].map((first) => Theta.part(0, first, size, 64));
  const wanted = Small.identity(float64, size).scaled(64 / size);
  for (const B of blocks) expect(error(B.times(B.adjoint()), wanted)).toBeLessThan(1e-15);
  expect(new Set(blocks[0].part(0, 0, size, 1).data).size).toBe(1);
  expect(new Set(blocks[1].part(0, 0, size, 1).data).size).toBe(2);
});

test("a malformed description is refused by name", () => {
  const key = { seed: 0, stream: 0 };
  const apply = (sketch) => () => applySketch(sketch, X);
  expect(apply({ kind: "gaussian", size: 0, ...key })).toThrow(/size must be/);
  expect(apply({ kind: "sparseSign", size: 4, nonzeros: 5, ...key })).toThrow(/nonzeros must be/);
  expect(apply({ kind: "hadamard", size: 4, order: 12, ...key })).toThrow(/power of two/);
});
