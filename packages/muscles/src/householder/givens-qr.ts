import {
  type Factorization,
  givens,
  type Muscle,
  type Rotation,
  readBlock,
  Small,
} from "@orthoblock/core";
import { checkTall } from "./implicit-q.js";
import { atRoot, gatherLeaves } from "./leaves.js";
import { signOf } from "./modified-lu.js";
import { leafBounds } from "./trees.js";

/** A rotation of two rows that need not be neighbours, from column `from` on. */
interface Plane extends Rotation {
  readonly upper: number;
  readonly lower: number;
  readonly from: number;
}

function rotate(M: Small, { c, s, upper, lower, from }: Plane): void {
  const { add, subtract, multiply, conjugate } = M.arithmetic;
  for (let j = from; j < M.cols; j++) {
    const [a, b] = [M.get(upper, j), M.get(lower, j)];
    M.set(upper, j, add(multiply(conjugate(c), a), multiply(conjugate(s), b)));
    M.set(lower, j, subtract(multiply(c, b), multiply(s, a)));
  }
}

/** Thin QR of a matrix that is not wide, which it overwrites. */
function rotateToTriangle(A: Small): { Q: Small; R: Small } {
  const { arithmetic, rows, cols } = A;
  const { conjugate, negate } = arithmetic;
  const inverses: Plane[] = [];
  for (let j = 0; j < cols; j++) {
    // Rows meet in pairs, so an entry passes through log m rotations for each column, not m.
    for (let gap = 1; j + gap < rows; gap *= 2) {
      for (let upper = j; upper + gap < rows; upper += 2 * gap) {
        const lower = upper + gap;
        const { c, s } = givens(arithmetic, A.get(upper, j), A.get(lower, j));
        rotate(A, { c, s, upper, lower, from: j });
        A.set(lower, j, arithmetic.zero);
        inverses.push({ c: conjugate(c), s: negate(s), upper, lower, from: j });
      }
    }
  }
  const Q = Small.identity(arithmetic, rows, cols);
  const R = A.resized(cols, cols);
  // No rotation makes the last diagonal entry of a square matrix positive.
  if (rows === cols) Q.set(cols - 1, cols - 1, signOf(arithmetic, R.get(cols - 1, cols - 1)));
  for (let j = 0; j < cols; j++) R.set(j, j, arithmetic.abs(R.get(j, j)));
  for (const inverse of inverses.reverse()) rotate(Q, inverse);
  return { Q, R };
}

/**
 * QR by plane rotations. The papers only name it. Here each range of rows is rotated
 * to a triangle on its own, and then so is the stack of those triangles. It runs in plain TypeScript
 * on every back end.
 */
export const givensQr: Muscle = {
  id: "givens",
  aliases: ["GivensQR"],
  facts: {
    summary: "Givens rotations",
    reductions: "1",
    lossOfOrthogonality: "u",
    holdsFor: "any κ",
  },
  factor(space, X): Factorization {
    checkTall("givens", X);
    if (X.cols === 0) return atRoot(new Small(X.arithmetic, 0, 0), 0);
    const bounds = leafBounds(space, X.cols);
    const { stack, accepted } = gatherLeaves(space, X, bounds, (leaf, A) => {
      const { Q, R } = rotateToTriangle(readBlock(leaf, A));
      leaf.setRows(A, 0, Q);
      return { R, accepted: A.cols };
    });
    if (bounds.length === 2) return atRoot(stack, accepted);
    const { Q, R } = rotateToTriangle(stack);
    space.multiplyLeaves(X, bounds, Q);
    return atRoot(R, accepted);
  },
};
