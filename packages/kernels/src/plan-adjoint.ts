// Y ← Aᴴ·X without a transposed copy of A. Each part of A's rows scatters into a column of its own, in
// the pass that has just made X. The next pass adds those columns, in a fixed order.
import type { Block } from "@orthoblock/core";
import { roundUp } from "./arena.js";
import { Code } from "./generated/codes.js";
import { type ArenaSparse, type Columns, realColumns } from "./handles.js";
import { type PlannedStep, sparseCost, TOUCH } from "./step.js";
import { Size, Types } from "./table/layout.js";

/** A part has this many entries for each that its column holds, so that the columns cost little. */
const ENTRIES_PER_SUM: number = 8;
const MOST_PARTS: number = 16;
/** Fewer entries are not worth a second thread. */
const LEAST_SHARED_ENTRIES: number = 2 ** 16;

export interface PlannedAdjoint {
  /** On the rows of X, which must be cut into parts of `partRows`. */
  readonly scatter: PlannedStep;
  readonly partRows: number;
  /** On the rows of Y. */
  readonly sum: PlannedStep[];
}

/** @param allocate - Gives the address of room that lasts until both passes have run. */
export function planAdjoint(
  { planes, entries, region: operand }: ArenaSparse,
  source: Block<Columns>,
  target: Block<Columns>,
  allocate: (bytes: number) => number,
): PlannedAdjoint {
  const affordable = 2 ** Math.floor(Math.log2(entries / (ENTRIES_PER_SUM * target.rows)));
  const wanted = entries < LEAST_SHARED_ENTRIES ? 1 : Math.min(Math.max(affordable, 2), MOST_PARTS);
  const partRows = roundUp(Math.max(source.rows / wanted, 1), Size.Segment);
  const parts = Math.ceil(source.rows / partRows);

  const { entryBytes } = target.storage.handle;
  const types = entryBytes === 8 ? Types.Double : Types.Single;
  const [X, Y] = [realColumns(source), realColumns(target)];
  const stride = roundUp(target.rows * entryBytes, Size.CacheLine);
  const shares = { address: allocate(parts * X.cols * stride), stride, cols: parts * X.cols };
  const cost = sparseCost(X.cols, entries, source.rows);
  const scatter = { code: Code.SparseAdjoint, types, planes, Y: shares, X, cost, operand };

  const sum: PlannedStep[] = [{ code: Code.Clear, types, planes: 1, Y, cost: TOUCH * Y.cols }];
  for (let j = 0; j < Y.cols && parts > 0; j++) {
    sum.push({
      code: Code.SubtractProduct,
      types,
      planes: 1,
      Y: { ...Y, address: Y.address + j * Y.stride, cols: 1 },
      X: { address: shares.address + j * parts * stride, stride, cols: parts },
      cost: TOUCH * parts,
      operand: new Float64Array(parts).fill(-1),
    });
  }
  return { scatter, partRows, sum };
}
