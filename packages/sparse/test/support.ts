import { Random } from "@orthoblock/core";
import fc from "fast-check";

export const range = (n) => Array.from({ length: n }, (_, i) => i);
export const ascending = (list) => Array.from(list).sort((a, b) => a - b);

/** The CSR form of real rows, without their zeros. */
export function csrOf(rows) {
  const stored = rows.map((row) => range(row.length).filter((j) => row[j] !== 0));
  const indptr = [0];
  for (const { length } of stored) indptr.push(indptr.at(-1) + length);
  const data = stored.flatMap((columns, i) => columns.map((j) => rows[i][j]));
  return { rows: rows.length, cols: rows[0]?.length ?? 0, indptr, indices: stored.flat(), data };
}

/** Each stored entry of a CSR matrix as [i, j, k], k being its position. */
export const storedIn = ({ rows, indptr, indices }) =>
  range(rows).flatMap((i) =>
    range(indptr[i + 1] - indptr[i]).map((p) => [i, indices[indptr[i] + p], indptr[i] + p]),
  );

/** The rows of a real CSR matrix, or of one part of a complex one. */
export function rowsOf(A, part = 0) {
  const parts = A.field === "complex" ? 2 : 1;
  const rows = range(A.rows).map(() => range(A.cols).map(() => 0));
  for (const [i, j, k] of storedIn(A)) rows[i][j] += A.data[k * parts + part];
  return rows;
}

/** Square rows with an unsymmetric pattern, and entries that span twelve decades. */
export const squares = (most) =>
  fc
    .tuple(fc.integer({ min: 1, max: most }), fc.nat(), fc.constantFrom(0.05, 0.2, 0.5))
    .map(([n, seed, density]) => {
      const [pattern, sizes] = [new Random(seed, 0), new Random(seed, 1)];
      const entry = (k) => (-1) ** k * 10 ** (12 * sizes.uniform(k) - 6);
      return range(n).map((i) =>
        range(n).map((j) => (pattern.uniform(i * n + j) < density ? entry(i * n + j) : 0)),
      );
    });

export const forAll = (...parts) => fc.assert(fc.property(...parts), { seed: 1, numRuns: 60 });

export function shuffledOrder(n, seed = 0) {
  const random = new Random(seed);
  return range(n).sort((a, b) => random.uniform(a) - random.uniform(b));
}
