import {
  type Block,
  blockwise,
  combined,
  type Method,
  norms,
  type Projection,
  papers,
  project,
  type Skeleton,
  Small,
  type Space,
} from "@orthoblock/core";
import { Replacement, type ReplacementOptions } from "@orthoblock/muscles";

/** U = QY + QₖE, where `basis` is [Q U]. */
function secondPass(space: Space, stewart: Replacement, basis: Block, k: number): Projection {
  const U = basis.slice(k);
  const [Y] = project(space, [basis.slice(0, k)], U);
  const coordinates = Y.resized(basis.cols, U.cols);
  const saved = space.allocate(1);
  let accepted = 0;
  for (let j = 0; j === accepted && j < U.cols; j++) {
    const v = U.column(j);
    space.copy(saved, v);
    let step = stewart.step(U.slice(0, j), v, 1);
    // A column that shrank this much has lost its orthogonality to Q as well.
    if (step.D.magnitude(0, 0) < 0.5) {
      space.copy(v, saved);
      step = stewart.step(basis.slice(0, k + j), v, 1);
    }
    const top = k + j - step.S.rows;
    const column = step.S.above(step.D);
    coordinates.place(top, j, coordinates.part(top, j, column.rows, 1).plus(column));
    accepted += step.accepted;
  }
  space.release(saved);
  return { S: coordinates.resized(k, U.cols), D: coordinates.part(k, 0, U.cols, U.cols), accepted };
}

/** Stewart's block step. It has its own muscle, `cgsSror`, and calls no other. The tolerance is at least 1. */
export function bcgsSrorWith(
  options: ReplacementOptions,
  method: Method = { id: "bcgs-sror" },
): Skeleton {
  const tolerance = Math.max(options.tolerance ?? 1, 1);
  return blockwise(method, (space, { firstMuscle }, basis) => {
    const stewart = new Replacement(space, { ...options, tolerance });
    return (Q, X) => {
      if (Q.cols === 0) {
        const { R, accepted } = firstMuscle?.factor(space, X) ?? stewart.factor(X);
        return { S: new Small(X.arithmetic, 0, X.cols), D: R, accepted };
      }
      const [S, before] = project(space, [Q], X, norms(X));
      const { R: D, accepted } = stewart.factor(X, before);
      const keptHalf = Array.from(
        { length: accepted },
        (_, j) => D.magnitude(j, j) > before.magnitude(0, j) / 2,
      );
      if (keptHalf.every(Boolean)) return { S, D, accepted };
      return combined(
        { S, D, accepted },
        secondPass(space, stewart, basis.slice(0, Q.cols + accepted), Q.cols),
      );
    };
  });
}

export const bcgsSror: Skeleton = bcgsSrorWith(
  {},
  {
    id: "bcgs-sror",
    aliases: ["BCGSS+rpl"],
    facts: {
      summary: "BCGS with selective reorthogonalization and random replacement",
      paper: papers.survey,
      reductions: "varies",
      lossOfOrthogonality: "u",
      holdsFor: "any κ, conjectured",
    },
  },
);
