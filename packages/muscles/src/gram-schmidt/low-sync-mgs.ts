// Each of these returns its T factor, which the skeleton of the same name goes on with.
import {
  blockwise,
  type Factorization,
  inner,
  type Method,
  type Muscle,
  norms,
  papers,
  type Skeleton,
  Small,
  type Space,
  type Step,
  solveUpperAdjoint,
} from "@orthoblock/core";
import { correctedStep, LaggedMgs } from "../processes/corrected-mgs.js";
import { inverseOfTriangle, TFactor, type TKind, triangle } from "../processes/t-factor.js";
import { divideByNorm, onColumns } from "./by-columns.js";

function keepingT(
  method: Method,
  kind: TKind,
  skeletonWith: (method: Method, T: TFactor) => Skeleton,
): Muscle {
  return {
    ...method,
    factor(space, X): Factorization {
      const T = new TFactor(kind, X.arithmetic);
      const result = onColumns(skeletonWith(method, T)).factor(space, X);
      return { ...result, T: T.matrix.resized(X.cols, X.cols) };
    },
  };
}

/** As `correctedStep` for one column, with its norm and its column of T in one reduction. */
function fusedStep(space: Space, T: TFactor): Step {
  return (Q, x) => {
    const S =
      Q.cols === 0 ? new Small(x.arithmetic, 0, 1) : T.coefficients(...space.reduce(inner(Q, x)));
    space.subtractProduct(x, Q, S);
    const [norm, products] = space.reduce(norms(x), inner(x, Q));
    const { R: D, accepted } = divideByNorm(space, x, norm);
    if (accepted) T.append(solveUpperAdjoint(D, products).adjoint());
    return { S, D, accepted };
  };
}

function lagged(method: Method, T: TFactor): Skeleton {
  return { ...method, start: (space, basis) => new LaggedMgs(space, basis, T) };
}

export const mgsSvl: Muscle = keepingT(
  {
    id: "mgs-svl",
    aliases: ["MGS-SVL"],
    facts: {
      summary: "MGS as one projection, corrected by a product with T",
      paper: papers.survey,
      reductions: "3s − 2",
      lossOfOrthogonality: "uκ",
      holdsFor: "uκ < 1",
    },
  },
  inverseOfTriangle,
  (method, T) => blockwise(method, (space, muscles) => correctedStep(space, muscles, T)),
);

export const mgsLts: Muscle = keepingT(
  {
    id: "mgs-lts",
    aliases: ["MGS-LTS"],
    facts: {
      summary: "MGS as one projection, corrected by a solve with T",
      paper: papers.survey,
      reductions: "2s − 1",
      lossOfOrthogonality: "uκ, conjectured",
      holdsFor: "uκ < 1",
    },
  },
  triangle,
  (method, T) => blockwise(method, (space) => fusedStep(space, T)),
);

/** The printed algorithm leaves the last column of T unfilled. This one fills it. */
export const mgsCwy: Muscle = keepingT(
  {
    id: "mgs-cwy",
    aliases: ["MGS-CWY"],
    facts: {
      summary: "MGS-SVL in one reduction a column",
      paper: papers.survey,
      reductions: "s",
      lossOfOrthogonality: "uκ, conjectured",
      holdsFor: "uκ < 1",
    },
  },
  inverseOfTriangle,
  lagged,
);

/** The printed algorithm leaves the last column of T unfilled. This one fills it. */
export const mgsIcwy: Muscle = keepingT(
  {
    id: "mgs-icwy",
    aliases: ["MGS-ICWY"],
    facts: {
      summary: "MGS-LTS in one reduction a column",
      paper: papers.survey,
      reductions: "s",
      lossOfOrthogonality: "uκ, conjectured",
      holdsFor: "uκ < 1",
    },
  },
  triangle,
  lagged,
);
