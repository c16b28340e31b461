import type { WeightedGraph } from "../graph/weighted.js";

export interface Coarsening {
  readonly coarse: WeightedGraph;
  /** The coarse vertex of each fine one. */
  readonly parents: Int32Array;
}

/** Pairs each vertex with the free neighbour on its heaviest edge, or with itself. */
function heavyEdgeMates(graph: WeightedGraph, heaviestPair: number): Int32Array {
  const { rows, indptr, indices, vertexWeights, edgeWeights } = graph;
  const mates = new Int32Array(rows).fill(-1);
  for (let i = 0; i < rows; i++) {
    if (mates[i] >= 0) continue;
    let mate = i;
    for (let k = indptr[i], heaviest = 0; k < indptr[i + 1]; k++) {
      const j = indices[k];
      if (mates[j] >= 0 || edgeWeights[k] <= heaviest) continue;
      if (vertexWeights[i] + vertexWeights[j] > heaviestPair) continue;
      mate = j;
      heaviest = edgeWeights[k];
    }
    mates[i] = mate;
    mates[mate] = i;
  }
  return mates;
}

/** Merges pairs of neighbours into vertices that weigh at most `heaviestPair`. */
export function coarsen(graph: WeightedGraph, heaviestPair: number): Coarsening {
  const mates = heavyEdgeMates(graph, heaviestPair);
  const parents = new Int32Array(graph.rows);
  let rows = 0;
  for (let i = 0; i < graph.rows; i++) parents[i] = mates[i] < i ? parents[mates[i]] : rows++;

  const room = graph.indptr[graph.rows];
  const [indptr, vertexWeights] = [new Int32Array(rows + 1), new Int32Array(rows)];
  const [indices, edgeWeights] = [new Int32Array(room), new Int32Array(room)];
  const latestEdgeTo = new Int32Array(rows).fill(-1);
  for (let i = 0, count = 0; i < graph.rows; i++) {
    if (mates[i] < i) continue;
    const parent = parents[i];
    for (let child = i; ; child = mates[i]) {
      vertexWeights[parent] += graph.vertexWeights[child];
      for (let k = graph.indptr[child]; k < graph.indptr[child + 1]; k++) {
        const j = parents[graph.indices[k]];
        if (j === parent) continue;
        if (latestEdgeTo[j] < indptr[parent]) {
          latestEdgeTo[j] = count;
          indices[count++] = j;
        }
        edgeWeights[latestEdgeTo[j]] += graph.edgeWeights[k];
      }
      if (child === mates[i]) break;
    }
    indptr[parent + 1] = count;
  }
  return { coarse: { rows, indptr, indices, vertexWeights, edgeWeights }, parents };
}
