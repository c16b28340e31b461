// The "T-fix" gives a skeleton the T factors of its muscle: it projects with QTTᴴQᴴ. As in BlockStab,
// R receives TᴴQᴴX while QTTᴴQᴴX is subtracted, so the residual grows with ‖I − T‖.
import {
  type Block,
  blockwise,
  combined,
  inner,
  type Muscle,
  type Projection,
  papers,
  type Skeleton,
  Small,
  type Space,
} from "@orthoblock/core";

function projectWithT(space: Space, Q: Block, T: Small, X: Block): Small {
  const S = T.adjointTimes(...space.reduce(inner(Q, X)));
  space.subtractProduct(X, Q, T.times(S));
  return S;
}

/** Finishes a pass. T covers the accepted columns. */
function normalized(space: Space, S: Small, W: Block, muscle: Muscle): Projection & { T: Small } {
  const { R: D, accepted, T = Small.identity(W.arithmetic, W.cols) } = muscle.factor(space, W);
  return { S, D, accepted, T: T.resized(accepted, accepted) };
}

export const bmgsT: Skeleton = blockwise(
  {
    id: "bmgs-t",
    aliases: ["BMGS-T"],
    facts: {
      summary: "BMGS that uses the muscle's T factors",
      paper: papers.survey,
      reductions: "k + M",
      lossOfOrthogonality: "uκ, also with MGS-SVL as the muscle",
      holdsFor: "uκ < 1",
    },
  },
  (space, { muscle, firstMuscle = muscle }) => {
    const finished: { Q: Block; T: Small }[] = [];
    return (Q, X) => {
      let S = new Small(X.arithmetic, 0, X.cols);
      for (const { Q, T } of finished) S = S.above(projectWithT(space, Q, T, X));
      const result = normalized(space, S, X, Q.cols === 0 ? firstMuscle : muscle);
      finished.push({ Q: X.slice(0, result.accepted), T: result.T });
      return result;
    };
  },
);

export const bcgsIroT: Skeleton = blockwise(
  {
    id: "bcgs-iro-t",
    aliases: ["BCGSI+T"],
    facts: {
      summary: "BCGSI+ that uses the muscle's T factors",
      paper: papers.survey,
      reductions: "2 + 2M",
      lossOfOrthogonality: "u; uκ with MGS-SVL as the muscle",
      holdsFor: "uκ < 1",
    },
  },
  (space, { muscle, firstMuscle = muscle }) => {
    let T = new Small(space.arithmetic, 0, 0); // Block diagonal.
    const keep = (result: Projection, corner: Small): Projection => {
      const [k, n] = [T.cols, T.cols + corner.cols];
      T = T.resized(n, n).place(k, k, corner);
      return result;
    };
    return (Q, X) => {
      const pass = (W: Block): Projection & { T: Small } =>
        normalized(space, projectWithT(space, Q, T, W), W, muscle);
      const once =
        Q.cols === 0
          ? normalized(space, new Small(X.arithmetic, 0, X.cols), X, firstMuscle)
          : pass(X);
      if (Q.cols === 0 || once.accepted === 0) return keep(once, once.T);
      const again = pass(X.slice(0, once.accepted));
      return keep(
        combined(once, again),
        again.T.times(once.T.resized(again.accepted, again.accepted)),
      );
    };
  },
);
