export type Symmetry = "general" | "symmetric" | "skew-symmetric" | "hermitian";

/** Stores what the symmetry implies across the diagonal from entry `k`, as entry `to` of `out`. */
export function mirror(
  symmetry: Symmetry,
  parts: number,
  data: Float64Array,
  k: number,
  out: Float64Array,
  to: number,
): void {
  for (let part = 0; part < parts; part++) {
    const flips = symmetry === "skew-symmetric" || (symmetry === "hermitian" && part === 1);
    // 0 − x, because −x would turn a zero into a −0 that the file does not hold.
    out[to * parts + part] = flips ? 0 - data[k * parts + part] : data[k * parts + part];
  }
}

/** Why entry `k` cannot lie on the diagonal, if it cannot. */
export function diagonalFault(
  symmetry: Symmetry,
  data: Float64Array,
  k: number,
  parts: number,
): string | undefined {
  const isReal = parts === 1 || data[2 * k + 1] === 0;
  if (symmetry === "skew-symmetric" && !(isReal && data[k * parts] === 0)) {
    return "a diagonal entry of a skew-symmetric matrix must be zero";
  }
  if (symmetry !== "hermitian" || isReal) return undefined;
  return "a diagonal entry of a hermitian matrix must be real";
}
