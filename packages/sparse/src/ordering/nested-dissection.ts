import type { CsrLike } from "@orthoblock/core";
import { graphOf } from "../graph/graph.js";
import { subgraphs, type WeightedGraph, withUnitWeights } from "../graph/weighted.js";
import { type Groups, groupedBy, groupOf } from "../groups.js";
import { divide } from "../partition/multilevel.js";
import { checkPartition, type Partition, rowBlocks } from "../partition/partition.js";

/** Graphs this small keep their order. */
const LARGEST_LEAF: number = 32;
/** The share of the vertices by which a half may miss its size, for a smaller separator. */
const IMBALANCE: number = 0.05;
const SEPARATOR: number = 2;

/** Two halves with no edge between them, and a separator: the smaller rim of a bisection. */
function separated(graph: WeightedGraph): Groups {
  const { rows, indptr, indices } = graph;
  const side = divide(graph, [rows / 2, rows / 2], Math.floor(IMBALANCE * rows));
  const rims: number[][] = [[], []];
  for (let i = 0; i < rows; i++) {
    let k = indptr[i];
    while (k < indptr[i + 1] && side[indices[k]] === side[i]) k++;
    if (k < indptr[i + 1]) rims[side[i]].push(i);
  }
  for (const i of rims[rims[0].length <= rims[1].length ? 0 : 1]) side[i] = SEPARATOR;
  return groupedBy(side, 3);
}

/** Reorders `names`, which has an entry for each vertex, in place. */
function dissect(graph: WeightedGraph, names: Int32Array): void {
  if (graph.rows <= LARGEST_LEAF || graph.indptr[graph.rows] === 0) return;
  const groups = separated(graph);
  names.set(groups.order.map((i) => names[i]));
  for (const [half, subgraph] of subgraphs(graph, groups).slice(0, SEPARATOR).entries()) {
    dissect(subgraph, groupOf({ order: names, bounds: groups.bounds }, half));
  }
}

/** The same parts, each in the nested dissection order of its own diagonal block. */
export function localNestedDissection(A: CsrLike, partition: Partition): Partition {
  checkPartition(partition, A.rows);
  const graph = withUnitWeights(graphOf(A, "an ordering"));
  const result = { order: partition.order.slice(), bounds: partition.bounds.slice() };
  for (const [part, subgraph] of subgraphs(graph, partition).entries()) {
    dissect(subgraph, groupOf(result, part));
  }
  return result;
}

/**
 * The nested dissection order of A + Aᵀ: two halves, each dissected in turn, and then the rows that
 * separate them. It reduces fill, and shortens the chains of dependence in a triangular solve.
 *
 * @see George, "Nested dissection of a regular finite element mesh", 1973.
 */
export function nestedDissection(A: CsrLike): Int32Array {
  return localNestedDissection(A, rowBlocks(A, 1)).order;
}
