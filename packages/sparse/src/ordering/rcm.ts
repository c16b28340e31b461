import type { CsrLike } from "@orthoblock/core";
import { BreadthFirst } from "../graph/breadth-first.js";
import { degreeOf, type Graph, graphOf } from "../graph/graph.js";
import { groupedBy, groupOf } from "../groups.js";

/** Two or three searches nearly always find the rim; the limit keeps the time linear. */
const MOST_SEARCHES: number = 6;

/** The same graph with each vertex's neighbours in order of rising degree. */
function withNeighboursByDegree(graph: Graph): Graph {
  const { rows, indptr } = graph;
  const degrees = new Int32Array(rows).map((_, i) => degreeOf(graph, i));
  const indices = new Int32Array(graph.indices.length);
  const next = indptr.slice();
  for (const j of groupedBy(degrees, rows).order) {
    for (let k = indptr[j]; k < indptr[j + 1]; k++) indices[next[graph.indices[k]]++] = j;
  }
  return { rows, indptr, indices };
}

/** The component of `start` in breadth-first order from a pseudo-peripheral vertex. */
function fromTheRim(graph: Graph, search: BreadthFirst, start: number): Int32Array {
  let levels = search.levels([start]);
  for (let depth = 0, searches = 1; searches < MOST_SEARCHES; searches++) {
    if (levels.bounds.length - 2 === depth) break;
    depth = levels.bounds.length - 2;
    const thinnest = groupOf(levels, depth).reduce((best, i) =>
      degreeOf(graph, i) < degreeOf(graph, best) ? i : best,
    );
    levels = search.levels([thinnest]);
  }
  return levels.order;
}

/**
 * The reverse Cuthill-McKee order of A + Aᵀ, which gathers the entries near the diagonal.
 *
 * @see Cuthill and McKee, "Reducing the bandwidth of sparse symmetric matrices", 1969; George and
 *   Liu, "An implementation of a pseudoperipheral node finder", 1979.
 */
export function reverseCuthillMcKee(A: CsrLike): Int32Array {
  const graph = withNeighboursByDegree(graphOf(A, "an ordering"));
  const search = new BreadthFirst(graph);
  const order = new Int32Array(A.rows);
  for (let start = 0, count = 0; start < A.rows; start++) {
    if (search.wasEverReached(start)) continue;
    const component = fromTheRim(graph, search, start);
    order.set(component, count);
    count += component.length;
  }
  return order.reverse();
}
