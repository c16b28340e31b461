// The RMGS of Grigori and Timsit, which is randomized Householder QR of [0; X]. It is not Yan's rMGS.
import {
  type Block,
  type Factorization,
  type Muscle,
  papers,
  Small,
  type Space,
} from "@orthoblock/core";
import { inverseOfTriangle, TFactor } from "../../processes/t-factor.js";
import type { SketchedFactorization } from "../divide-by-sketch.js";
import { columnsOf, sketchOrthonormal } from "../sketcher.js";
import { rgs, rgsWith } from "./rgs.js";
import type { SmallSolver } from "./small-solver.js";

/** Extends T to all columns of S. Above its unit diagonal, column j is −T·Sᴴsⱼ. */
function tFactorOf(S: Small, T: TFactor = new TFactor(inverseOfTriangle, S.arithmetic)): TFactor {
  for (let j = T.matrix.cols; j < S.cols; j++) {
    T.append(columnsOf(S, 0, j).adjointTimes(columnsOf(S, j, j + 1)));
  }
  return T;
}

const compactMgsSolver: SmallSolver = () => {
  let T: TFactor | undefined;
  return (S, P) => {
    T = tFactorOf(S, T);
    return T.coefficients(S.adjointTimes(P)); // r = TᴴSᴴΘw
  };
};

/** Algorithm 8, without correction. */
export const rMgsT: Muscle = rgsWith(
  {
    id: "rmgs-t",
    facts: {
      ...rgs.facts,
      summary: "Randomized MGS in compact WY form",
      paper: papers.randomizedHouseholder,
    },
  },
  { solver: compactMgsSolver },
);

export interface CorrectedMuscle extends Muscle {
  /** `top` is I − T. With these rows above it, the sketch of Q is orthonormal to O(u) at any κ. */
  factor(space: Space, X: Block): Factorization & { readonly top: Small };
}

/** Leaves QT, which is the partial correction, and gives the rest of the full one, [I − T; QT]. */
export const rMgsTCorrected: CorrectedMuscle = {
  id: "rmgs-t-corrected",
  facts: { ...rMgsT.facts, summary: "Randomized MGS in compact WY form, with Q corrected to QT" },
  ...sketchOrthonormal,
  factor(space, X): ReturnType<CorrectedMuscle["factor"]> {
    const { R, accepted, sketched } = rMgsT.factor(space, X) as SketchedFactorization;
    const T = tFactorOf(sketched.S).matrix;
    space.multiplyRight(X.slice(0, accepted), T);
    const top = Small.identity(T.arithmetic, accepted).minus(T);
    return { R, accepted, top, sketched: { ...sketched, S: sketched.S.times(T) } };
  },
};
