import {
  type CsrMatrix,
  type Operator,
  type PerRank,
  type Preconditioner,
  papers,
  type Space,
} from "@orthoblock/core";
import { ownersOf, sorted, underlapRows } from "@orthoblock/sparse";
import { definePreconditioner } from "../define.js";
import { entriesOf } from "../matrix/entries.js";
import { diagonalOf, oneEntryPerRow } from "../matrix/parts.js";
import { inTurn, summed } from "../operators/combine.js";
import { loadProduct } from "../operators/load.js";
import { checkCount } from "../options.js";
import { invertPivot } from "../pivot.js";
import { type DomainOptions, domainSettings, OUTSIDE, solveOnSubdomains } from "./subdomains.js";

export interface UnderlapOptions extends DomainOptions {
  /** The steps that a matrix powers kernel may take after one exchange; 1 by default. */
  readonly depth?: number;
}

const ID: string = "underlap";

function withRims(
  space: Space,
  A: CsrMatrix,
  owners: Int32Array,
  isOnRim: Uint8Array,
  local: Preconditioner,
): Operator {
  const labels = owners.map((part, i) => (isOnRim[i] ? OUTSIDE : part));
  const [entries, onRims] = [entriesOf(A.field), diagonalOf(A)];
  for (let i = 0; i < A.rows; i++) {
    if (isOnRim[i]) invertPivot(entries, onRims, i, ID);
    else entries.set(onRims, i, 0);
  }
  const interior = oneEntryPerRow(new Float64Array(isOnRim).map((flag) => 1 - flag));
  return summed(space, [
    inTurn(space, solveOnSubdomains(space, A, labels, local), space.sparseProduct(interior)),
    loadProduct(space, ID, oneEntryPerRow(onRims, A.field)),
  ]);
}

/**
 * The diagonal of A on the rows that another part reaches within `depth` edges, and the local solver
 * on the rest of each part. A part can then form (AM⁻¹)ˢx from its ghost rows, for s up to `depth`.
 */
export function underlapWith(options: UnderlapOptions = {}): Preconditioner {
  const { parts, partitioner, local, depth } = domainSettings(options, { depth: 1 });
  checkCount("depth", depth, 0);
  const summary = `${local.id} inside ${parts} parts, and the diagonal on their rims of depth ${depth}`;
  const perRank: PerRank = {
    rimDepth: depth,
    build: (space, A, isOnRim) =>
      withRims(space, sorted(A), new Int32Array(A.rows), isOnRim, local),
  };
  const method = { id: ID, facts: { summary, paper: papers.domainDecomposition }, perRank };
  return definePreconditioner(method, (space, A) => {
    const partition = partitioner(A, parts);
    return withRims(space, A, ownersOf(partition), underlapRows(A, partition, depth), local);
  });
}

export const underlap: Preconditioner = underlapWith();
