import { float64, loadBlock, plainSpace, Random } from "@orthoblock/core";
import { complex } from "@orthoblock/precision";
import { preconditionerNamed } from "@orthoblock/preconditioners";
import { build, range, size, ZERO } from "./dense.js";

export const FIELDS = ["real", "complex"];

/** A sparse matrix with an unsymmetric pattern, as dense rows. `weight` is added to its diagonal. */
export function randomRows(n, seed, field = "real", { density = 0.25, weight = 4 } = {}) {
  const [pattern, values] = [new Random(seed, 0), new Random(seed, 1)];
  return build(n, n, (i, j) => {
    const k = i * n + j;
    if (i !== j && pattern.uniform(k) >= density) return ZERO;
    const re = values.uniform(2 * k) * 2 - 1 + (i === j ? weight * (i % 3 ? 1 : -1) : 0);
    return [re, field === "complex" ? values.uniform(2 * k + 1) * 2 - 1 : 0];
  });
}

export const realRows = (rows) => rows.map((row) => row.map((a) => [a, 0]));

/** The CSR form of dense rows, without their zeros. */
export function csrOf(rows, field = "real") {
  const [indptr, indices, data] = [[0], [], []];
  for (const row of rows) {
    for (const j of range(row.length).filter((j) => size(row[j]) !== 0)) {
      indices.push(j);
      data.push(...row[j].slice(0, field === "complex" ? 2 : 1));
    }
    indptr.push(indices.length);
  }
  const arrays = { indptr: new Int32Array(indptr), indices: new Int32Array(indices) };
  return { rows: rows.length, cols: rows.length, ...arrays, data: new Float64Array(data), field };
}

/** Builds a preconditioner, and gives it and its two factors as dense rows. */
export function built(choice, A, arithmetic = A.field === "complex" ? complex(float64) : float64) {
  const n = A.rows;
  const space = plainSpace(n).withArithmetic(arithmetic);
  const inverse = (typeof choice === "string" ? preconditionerNamed(choice) : choice).build(
    space,
    A,
  );
  const parts = arithmetic.field === "complex" ? 2 : 1;
  const rowsOf = (operator) => {
    const units = range(n * n).map((k) => (k % (n + 1) === 0 ? 1 : 0));
    const X = loadBlock(space, { rows: n, cols: n, data: units });
    const Y = loadBlock(space, { rows: n, cols: n, data: units.map(() => Number.NaN) });
    operator.apply(X, Y);
    const y = new Float64Array(n * n * parts);
    space.read(Y, y);
    return build(n, n, (i, j) => [y[(i + j * n) * parts], parts > 1 ? y[(i + j * n) * 2 + 1] : 0]);
  };
  const { split, method } = inverse;
  const whole = rowsOf(inverse);
  return { whole, left: split && rowsOf(split.left), right: split && rowsOf(split.right), method };
}
