import { type Factorization, factorByGram, gram, type Muscle, papers, Small, solveUpperAdjoint } from "@orthoblock/core";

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
    space.multiplyRight(Q, solveUpperAdjoint(R, Small.identity(R.arithmetic, accepted))); // XG⁻¹
    space.multiplyRight(Q, R.adjoint());
    return result;
  },
};
