import type { Preconditioner } from "@orthoblock/core";
import { type Groups, ghostLevels, groupOf } from "@orthoblock/sparse";
import { definePreconditioner } from "../define.js";
import { oneEntryPerRow } from "../matrix/parts.js";
import { inTurn, summed } from "../operators/combine.js";
import { checkCount } from "../options.js";
import {
  byLocal,
  type DomainOptions,
  domainSettings,
  OUTSIDE,
  solveOnSubdomains,
} from "./subdomains.js";

export interface SchwarzOptions extends DomainOptions {
  /** Levels of ghost rows that extend each part; 1 by default. */
  readonly overlap?: number;
}

/** Subdomains that share no row, and so can be solved at once. */
interface Batch {
  readonly labels: Int32Array;
  /** 1 on the rows that the batch's parts own. */
  readonly owned: Float64Array;
}

/** Puts each subdomain in the first batch that has none of its rows. */
function inBatches(subdomains: readonly Groups[], rows: number): Batch[] {
  const batches: Batch[] = [];
  for (const [part, subdomain] of subdomains.entries()) {
    let batch = batches.find(({ labels }) => subdomain.order.every((i) => labels[i] === OUTSIDE));
    if (!batch) {
      batch = { labels: new Int32Array(rows).fill(OUTSIDE), owned: new Float64Array(rows) };
      batches.push(batch);
    }
    for (const i of subdomain.order) batch.labels[i] = part;
    for (const i of groupOf(subdomain, 0)) batch.owned[i] = 1;
  }
  return batches;
}

/** Solves on each part with its overlap, and keeps the result on the part's own rows. */
export function restrictedSchwarzWith(options: SchwarzOptions = {}): Preconditioner {
  const { parts, partitioner, local, overlap } = domainSettings(options, { overlap: 1 });
  checkCount("overlap", overlap, 0);
  const facts = {
    summary: `Restricted additive Schwarz: ${local.id} on ${parts} parts with overlap ${overlap}`,
    paper:
      "Cai and Sarkis, A restricted additive Schwarz preconditioner for general sparse linear " +
      "systems, 1999",
  };
  const perRank = { overlap, build: byLocal(local) };
  return definePreconditioner({ id: "ras", aliases: ["schwarz"], facts, perRank }, (space, A) => {
    const subdomains = ghostLevels(A, partitioner(A, parts), overlap);
    const terms = inBatches(subdomains, A.rows).map(({ labels, owned }) => {
      const solve = solveOnSubdomains(space, A, labels, local);
      return inTurn(space, solve, space.sparseProduct(oneEntryPerRow(owned)));
    });
    return summed(space, terms);
  });
}

export const restrictedSchwarz: Preconditioner = restrictedSchwarzWith();
