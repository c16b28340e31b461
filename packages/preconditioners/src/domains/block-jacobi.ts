import { type Preconditioner, papers } from "@orthoblock/core";
import { ownersOf } from "@orthoblock/sparse";
import { definePreconditioner } from "../define.js";
import { byLocal, type DomainOptions, domainSettings, solveOnSubdomains } from "./subdomains.js";

/** The local solver on each diagonal block of a partition. */
export function blockJacobiWith(options: DomainOptions = {}): Preconditioner {
  const { parts, partitioner, local } = domainSettings(options, {});
  const summary = `${local.id} on each of ${parts} diagonal blocks`;
  return definePreconditioner(
    {
      id: "block-jacobi",
      facts: { summary, paper: papers.domainDecomposition },
      perRank: { build: byLocal(local) },
    },
    (space, A) => solveOnSubdomains(space, A, ownersOf(partitioner(A, parts), A.rows), local),
  );
}

export const blockJacobi: Preconditioner = blockJacobiWith();
