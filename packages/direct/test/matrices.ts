import { type CsrLike, type CsrMatrix, type Field, partsOf } from "@orthoblock/core";
import { fromTriplets } from "@orthoblock/sparse";
import type { Draws } from "../../kernels/test/draws.js";

export const KINDS = [
  "definite",
  "negative",
  "indefinite",
  "hollow",
  "saddle",
  "transposable",
  "unsymmetric",
  "weak",
  "shuffled",
] as const;
export type Kind = (typeof KINDS)[number];

export function shuffled(draws: Draws, count: number): Int32Array {
  const order = Int32Array.from({ length: count }, (_, i) => i);
  for (let i = count - 1; i > 0; i--) {
    const j = draws.below(i + 1);
    [order[i], order[j]] = [order[j], order[i]];
  }
  return order;
}

/** Each row has `degree` entries within `reach` of the diagonal, and their mirror images. */
export function drawMatrix(
  draws: Draws,
  field: Field,
  kind: Kind,
  [n, degree, reach]: readonly [number, number, number],
): CsrMatrix {
  const [row, col, data]: number[][] = [[], [], []];
  const columnOf = kind === "shuffled" ? shuffled(draws, n) : undefined;
  const sums = new Float64Array(n).fill(0.5);
  const put = (i: number, j: number, re: number, im: number) => {
    row.push(i);
    col.push(columnOf?.[j] ?? j);
    data.push(...[re, im].slice(0, partsOf(field)));
    sums[i] += Math.hypot(re, im);
  };
  const isMultiplier = (i: number) => kind === "saddle" && i % 3 === 2;
  for (let i = 1; i < n; i++) {
    for (let k = 0; k < degree; k++) {
      const j = k === 0 ? i - 1 : i - 1 - draws.below(Math.min(i, reach));
      if (isMultiplier(i) && isMultiplier(j)) continue;
      const [re, im] = [draws.next() + (k === 0 && i % 2 ? 2 : 0), draws.next()];
      put(i, j, re, im);
      if (kind === "transposable") put(j, i, re, im);
      else if (kind === "weak") put(j, i, draws.next(), draws.next());
      else if (kind !== "unsymmetric" && kind !== "shuffled") put(j, i, re, -im);
      else if (k > 0) put(j - draws.below(Math.min(j + 1, 3)), i, draws.next(), draws.next());
    }
  }
  for (let i = 0; i < n; i++) {
    if (isMultiplier(i) || (kind === "hollow" && i < n - 1)) continue;
    const isSmall = ["indefinite", "transposable", "weak"].includes(kind);
    const diagonal = isSmall ? draws.next() * 10 ** -draws.below(4) : sums[i];
    put(i, i, kind === "negative" ? -diagonal : diagonal, kind === "transposable" ? diagonal : 0);
  }
  return fromTriplets({ rows: n, cols: n, row, col, data, field });
}

export function plusIdentity({ rows, indptr, indices, data }: CsrLike): CsrMatrix {
  const diagonal = Array.from({ length: rows }, (_, i) => i);
  const row = diagonal.flatMap((i) => Array(indptr[i + 1] - indptr[i]).fill(i)).concat(diagonal);
  const [col, values] = [
    Array.from(indices).concat(diagonal),
    Array.from(data).concat(Array(rows).fill(1)),
  ];
  return fromTriplets({ rows, cols: rows, row, col, data: values });
}
