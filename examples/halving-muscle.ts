import {
  barePass,
  divideBy,
  type Factorization,
  type Muscle,
  norms,
  type Pass,
  reorthogonalized,
  Small,
} from "orthoblock/core";

const projectTwice: Pass = reorthogonalized(barePass);

/** Recursive Gram-Schmidt: factors the left half, projects it out of the right half, factors that. */
export const halving: Muscle = {
  id: "halving",
  facts: { summary: "Gram-Schmidt by halves", reductions: "3s − 2" },

  factor(space, X): Factorization {
    if (X.cols === 1) {
      const [R] = space.reduce(norms(X));
      return divideBy(space, X, { R, accepted: R.isFinite() && R.norm() > 0 ? 1 : 0 });
    }
    const half = Math.floor(X.cols / 2);
    const [left, right] = [X.slice(0, half), X.slice(half)];
    const R = new Small(X.arithmetic, X.cols, X.cols);

    const first = halving.factor(space, left); // left = Q₁R₁₁
    R.place(0, 0, first.R);
    if (first.accepted < half) return { R, accepted: first.accepted };

    const { S } = projectTwice(space, left, right, halving); // right ← right − Q₁R₁₂
    const second = halving.factor(space, right); // right = Q₂R₂₂
    R.place(0, half, S).place(half, half, second.R);
    return { R, accepted: half + second.accepted };
  },
};
