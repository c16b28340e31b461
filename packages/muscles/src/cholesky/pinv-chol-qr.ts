import {
  type Factorization,
  factorByGram,
  gram,
  type Muscle,
  papers,
  Small,
} from "@orthoblock/core";

/** Cholesky QR that forms Q = (XG⁻¹)Rᴴ, by way of the pseudoinverse of X. */
export const pinvCholQr: Muscle = {
  id: "cholqr-pinv",
  facts: {
    summary: "Cholesky QR through the pseudoinverse",
    paper: papers.blockStab,
    reductions: "1",
    lossOfOrthogonality: "uκ²",
    holdsFor: "uκ² < 1",
  },

  factor(space, X): Factorization {
    const result = factorByGram(space, X, ...space.reduce(gram(X))); // XR⁻¹
    const { accepted } = result;
    const [Q, R] = [X.slice(0, accepted), result.R.resized(accepted, accepted)];
    // Substitution with the lower triangle Rᴴ is substitution with an upper one, in reverse order.
    const { one, zero } = R.arithmetic;
    const J = Small.of(R.arithmetic, accepted, accepted, (i, j) =>
      i + j + 1 === accepted ? one : zero,
    );
    space.multiplyRight(Q, J);
    space.solveRight(Q, J.times(R.adjoint()).times(J)); // XG⁻¹J
    space.multiplyRight(Q, J.times(R.adjoint()));
    return result;
  },
};
