import { type ApproximateInverse, type Preconditioner, papers } from "@orthoblock/core";
import { equilibrated } from "./combinators.js";
import { inTurn } from "./operators/combine.js";

/** M = I. Inside a combinator it leaves the bare scaling or permutation. */
export const identity: Preconditioner = {
  id: "identity",
  facts: { summary: "Changes nothing" },
  build(space): ApproximateInverse {
    const copy = inTurn(space);
    return { ...copy, split: { left: copy, right: copy } };
  },
};

/** M⁻¹ = D_c·D_r. Split, it lets the solver work on D_r·A·D_c. */
export const rowColumnEquilibration: Preconditioner = {
  ...equilibrated(identity),
  id: "equilibration",
  facts: {
    summary: "Divides the rows, then the columns, by their largest entries",
    paper: papers.domainDecomposition,
  },
};

/** M⁻¹ = D_c, the reciprocals of the columns' 1-norms. */
export const columnEquilibration: Preconditioner = {
  ...equilibrated(identity, { sides: "columns", norm: 1 }),
  id: "column-equilibration",
  aliases: ["COLEQUI"],
  facts: { summary: "Divides the columns by their 1-norms", paper: papers.adaptiveStep },
};
