import { float64, householderQr, Small, svd } from "@orthoblock/core";

export const dense = (M) => Small.from(float64, M);

export const seeds = (count) => Array.from({ length: count }, (_, seed) => seed);

export const identityColumns = (rows, cols) => Small.identity(float64, rows, cols);

export const hadamardEntry = (i, j) =>
  (i & j).toString(2).replaceAll("0", "").length % 2 ? -1 : 1;

export const hadamardColumns = (rows, cols) =>
  Small.of(float64, rows, cols, (i, j) => hadamardEntry(i, j) / Math.sqrt(rows));

export function condition(M) {
  const { values } = svd(householderQr(dense(M)).R);
  return values[0] / values.at(-1);
}
