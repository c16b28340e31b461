import { blockwise, inner, papers, type Skeleton, Small } from "@orthoblock/core";

/**
 * Ruhe's classical Gram-Schmidt in two reductions. The products of the newest block with the basis
 * ride with the projection, and give the triangle L of QᴴQ ≈ I + L + Lᴴ. The coefficients
 * (I − L − Lᴴ)QᴴX are then those of two passes, but there is only one subtraction, whose rounding
 * nothing removes. So it is not CGS2: it loses orthogonality as MGS does, and fails sooner.
 *
 * The paper has single columns, and its line 3 must read a − Q·r. The form for blocks is ours.
 */
export const ruheCgs: Skeleton = blockwise(
  {
    id: "bcgs-ruhe",
    aliases: ["two-sync-CGS", "Ruhe"],
    facts: {
      summary: "BCGS with Ruhe's correction of the coefficients",
      paper: papers.lowSync,
      reductions: "1 + M",
      lossOfOrthogonality: "no bound; uκ observed while uκ² < 1",
    },
  },
  (space, { muscle, firstMuscle = muscle }) => {
    /** L + Lᴴ */
    let E = new Small(space.arithmetic, 0, 0);
    return (Q, X) => {
      let S = new Small(X.arithmetic, 0, X.cols);
      if (Q.cols > 0) {
        const known = E.cols;
        const [products, Y] = space.reduce(inner(Q, Q.slice(known)), inner(Q, X));
        E = E.resized(Q.cols, Q.cols);
        for (let j = known; j < Q.cols; j++) {
          const above = products.part(0, j - known, j, 1);
          E.place(0, j, above).place(j, 0, above.adjoint());
        }
        S = Y.minus(E.times(Y));
        space.subtractProduct(X, Q, S); // X ← X − Q(I − L − Lᴴ)QᴴX
      }
      const { R: D, accepted } = (Q.cols === 0 ? firstMuscle : muscle).factor(space, X);
      return { S, D, accepted };
    };
  },
);
