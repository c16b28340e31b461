import { type Groups, groupOf } from "../groups.js";
import { inverseOrder } from "../permute.js";
import { degreeOf, type Graph } from "./graph.js";

/** A graph whose vertices and edges may each stand for several. */
export interface WeightedGraph extends Graph {
  readonly vertexWeights: Int32Array;
  readonly edgeWeights: Int32Array;
}

export function withUnitWeights({ rows, indptr, indices }: Graph): WeightedGraph {
  const vertexWeights = new Int32Array(rows).fill(1);
  const edgeWeights = new Int32Array(indices.length).fill(1);
  return { rows, indptr, indices, vertexWeights, edgeWeights };
}

export function totalWeight({ rows, vertexWeights }: WeightedGraph): number {
  let total = 0;
  for (let i = 0; i < rows; i++) total += vertexWeights[i];
  return total;
}

/** The graph on each group of vertices, numbered in the group's order. */
export function subgraphs(graph: WeightedGraph, groups: Groups): WeightedGraph[] {
  const place = inverseOrder(groups.order, graph.rows);
  return Array.from(groups.bounds.subarray(0, -1), (first, g) =>
    subgraph(graph, groupOf(groups, g), place, first),
  );
}

function subgraph(
  graph: WeightedGraph,
  vertices: Int32Array,
  place: Int32Array,
  first: number,
): WeightedGraph {
  const rows = vertices.length;
  let room = 0;
  for (let i = 0; i < rows; i++) room += degreeOf(graph, vertices[i]);
  const [indptr, vertexWeights] = [new Int32Array(rows + 1), new Int32Array(rows)];
  const [indices, edgeWeights] = [new Int32Array(room), new Int32Array(room)];
  for (let i = 0, count = 0; i < rows; i++) {
    const v = vertices[i];
    for (let k = graph.indptr[v]; k < graph.indptr[v + 1]; k++) {
      const j = place[graph.indices[k]] - first;
      if (j < 0 || j >= rows) continue;
      indices[count] = j;
      edgeWeights[count++] = graph.edgeWeights[k];
    }
    indptr[i + 1] = count;
    vertexWeights[i] = graph.vertexWeights[v];
  }
  return { rows, indptr, indices, vertexWeights, edgeWeights };
}
