import { Small } from "@orthoblock/core";

/** A row and its column are rescaled only if that shrinks the sum of their norms to this share. */
const LEAST_GAIN: number = 0.95;

/**
 * B = D⁻¹AD with rows and columns of like norms. D holds powers of two, so nothing is rounded. The
 * norms count the diagonal, which keeps a nearly triangular matrix from being scaled without end.
 *
 * @see James, Langou and Lowery, "On matrix balancing and eigenvector computation", 2014.
 */
export function balance(A: Small): { B: Small; D: number[] } {
  const { arithmetic, rows: n } = A;
  const limit = 1 / Math.sqrt(arithmetic.smallestNormal);
  const B = A.copy();
  const D = new Array<number>(n).fill(1);
  for (let changed = true; changed; ) {
    changed = false;
    for (let i = 0; i < n; i++) {
      const [column, row] = [B.part(0, i, n, 1), B.part(i, 0, 1, n)];
      const [c, r] = [column.norm(), row.norm()];
      if (c === 0 || r === 0) continue;
      const ideal = 2 ** Math.round((Math.log2(r) - Math.log2(c)) / 2);
      const f = Math.max(1 / limit, Math.min(limit, D[i] * ideal)) / D[i];
      if (!(c * f + r / f < LEAST_GAIN * (c + r))) continue;
      const diagonal = B.get(i, i);
      B.place(0, i, column.scaled(arithmetic.from(f)));
      B.place(i, 0, row.scaled(arithmetic.from(1 / f)));
      B.set(i, i, diagonal);
      D[i] *= f;
      changed = true;
    }
  }
  return { B, D };
}

/** diag(D)·X */
export function scaleRows(X: Small, D: readonly number[]): Small {
  const { arithmetic, rows, cols } = X;
  return Small.of(arithmetic, rows, cols, (i, j) =>
    arithmetic.multiply(X.get(i, j), arithmetic.from(D[i])),
  );
}
