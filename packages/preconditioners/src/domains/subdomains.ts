import type { ApproximateInverse, CsrMatrix, Preconditioner, Space } from "@orthoblock/core";
import { type Partitioner, rowBlocks } from "@orthoblock/sparse";
import { ilu0 } from "../lu/ilu.js";
import { RowBuilder } from "../matrix/row-builder.js";
import { inTurn } from "../operators/combine.js";
import { checkCount, checkOption, checkPreconditioner, withDefaults } from "../options.js";

export interface DomainOptions {
  /** 4 by default. On ranks, each rank is one part. */
  readonly parts?: number;
  /** `rowBlocks` by default; `kWay` cuts fewer edges. */
  readonly partitioner?: Partitioner;
  /** Solves on each subdomain; `ilu0` by default. */
  readonly local?: Preconditioner;
}

/** The label of a row that is in no subdomain. */
export const OUTSIDE: number = -1;

/** Checks the options that all methods on subdomains share, and fills in every default. */
export function domainSettings<Own extends object>(
  options: DomainOptions & Partial<Own>,
  own: Own,
): Required<DomainOptions> & Own {
  const shared: Required<DomainOptions> = { parts: 4, partitioner: rowBlocks, local: ilu0 };
  const settings = withDefaults(options as Partial<typeof shared & Own>, { ...shared, ...own });
  const { parts, partitioner, local } = settings;
  checkCount("parts", parts, 1);
  checkOption("partitioner", partitioner, typeof partitioner === "function", "a function");
  checkPreconditioner("local", local);
  return settings;
}

/**
 * Solves on the disjoint subdomains that `labels` names, all at once: `local` is built for A without
 * the entries between them, and with rows of the identity outside. So any preconditioner can serve,
 * and its errors name the caller's rows.
 */
export function solveOnSubdomains(
  space: Space,
  A: CsrMatrix,
  labels: Int32Array,
  local: Preconditioner,
): ApproximateInverse {
  const { rows, indptr, indices, data } = A;
  const blocks = new RowBuilder(rows, A.field, indices.length);
  for (let i = 0; i < rows; i++) {
    if (labels[i] === OUTSIDE) {
      blocks.add(i, 1);
    } else {
      for (let k = indptr[i]; k < indptr[i + 1]; k++) {
        if (labels[indices[k]] === labels[i]) blocks.addFrom(indices[k], data, k);
      }
    }
    blocks.endRow();
  }
  return byLocal(local)(space, blocks.finish());
}

/** Builds `local`, without its name: what it has chosen is not the name of the whole. */
export function byLocal(local: Preconditioner): Preconditioner["build"] {
  return (space, A) => {
    const inverse = local.build(space, A);
    return { ...inTurn(space, inverse), split: inverse.split };
  };
}
