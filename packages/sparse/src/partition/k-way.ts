import type { CsrLike } from "@orthoblock/core";
import { graphOf } from "../graph/graph.js";
import { withUnitWeights } from "../graph/weighted.js";
import { groupedBy } from "../groups.js";
import { divide } from "./multilevel.js";
import { type Partition, rowBlocks } from "./partition.js";

const IMBALANCE: number = 0.03;

/**
 * Parts with few edges of A + Aᵀ between them, by the multilevel method. No part is more than 3%
 * larger than a row block would be. Within a part the rows keep their order.
 */
export function kWay(A: CsrLike, parts: number): Partition {
  const { bounds } = rowBlocks(A, parts);
  const sizes = Array.from(bounds.subarray(1), (end, part) => end - bounds[part]);
  const graph = withUnitWeights(graphOf(A, "a partition"));
  return groupedBy(divide(graph, sizes, Math.floor(IMBALANCE * sizes[0])), sizes.length);
}
