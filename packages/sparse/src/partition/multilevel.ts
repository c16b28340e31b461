import { BreadthFirst } from "../graph/breadth-first.js";
import { subgraphs, totalWeight, type WeightedGraph } from "../graph/weighted.js";
import { groupedBy, groupOf } from "../groups.js";
import { coarsen } from "./coarsen.js";
import { refine } from "./refine.js";

const COARSEST_PER_PART: number = 32;
/** Coarsening ends when it keeps a larger share of the vertices, as it does on a star. */
const STALLED_SHARE: number = 0.9;
const GROWTH_TRIALS: number = 3;

function sum(values: readonly number[]): number {
  return values.reduce((a, b) => a + b, 0);
}

/** Part 0 grown breadth first from `seed` to about this weight; the rest is part 1. */
function grownFrom(graph: WeightedGraph, seed: number, weight: number): Int32Array {
  const { rows, vertexWeights } = graph;
  const search = new BreadthFirst(graph);
  const owners = new Int32Array(rows).fill(1);
  for (let step = 0, missing = weight; step < rows; step++) {
    const start = (seed + step) % rows;
    if (search.wasEverReached(start)) continue;
    for (const i of search.levels([start]).order) {
      if (2 * missing <= vertexWeights[i]) return owners;
      owners[i] = 0;
      missing -= vertexWeights[i];
    }
  }
  return owners;
}

function bestBisection(
  graph: WeightedGraph,
  targets: readonly number[],
  slack: number,
): Int32Array {
  const trials = Array.from({ length: GROWTH_TRIALS }, (_, trial) => {
    const owners = grownFrom(graph, Math.floor((trial * graph.rows) / GROWTH_TRIALS), targets[0]);
    return { owners, cut: refine(graph, owners, targets, slack) };
  });
  return trials.reduce((best, trial) => (trial.cut < best.cut ? trial : best)).owners;
}

function bisectedRecursively(
  graph: WeightedGraph,
  targets: readonly number[],
  slack: number,
): Int32Array {
  const middle = targets.length >> 1;
  const shares = [targets.slice(0, middle), targets.slice(middle)];
  const owners = divide(graph, shares.map(sum), slack);
  const halves = groupedBy(owners, 2);
  for (const [half, subgraph] of subgraphs(graph, halves).entries()) {
    const ratio = totalWeight(subgraph) / sum(shares[half]);
    const scaled = shares[half].map((target) => ratio * target);
    const inner = divide(subgraph, scaled, slack);
    for (const [k, i] of groupOf(halves, half).entries()) owners[i] = half * middle + inner[k];
  }
  return owners;
}

/** The division of a coarser graph, carried back to this one; nothing if it is coarse enough. */
function inherited(
  graph: WeightedGraph,
  targets: readonly number[],
  slack: number,
): Int32Array | undefined {
  const coarsest = COARSEST_PER_PART * targets.length;
  if (graph.rows <= coarsest) return undefined;
  const { coarse, parents } = coarsen(graph, (2 * sum(targets)) / coarsest);
  if (coarse.rows > STALLED_SHARE * graph.rows) return undefined;
  const coarseOwners = divide(coarse, targets, slack);
  return parents.map((parent) => coarseOwners[parent]);
}

/**
 * The part of each vertex, such that the cut is small and part p weighs `targets[p]` give or take
 * `slack`. The graph is coarsened, divided by recursive bisection, and refined on the way back.
 *
 * @see Karypis and Kumar, "Multilevel k-way partitioning scheme for irregular graphs", 1998.
 */
export function divide(
  graph: WeightedGraph,
  targets: readonly number[],
  slack: number,
): Int32Array {
  if (targets.length === 1) return new Int32Array(graph.rows);
  let owners = inherited(graph, targets, slack);
  if (!owners && targets.length === 2) return bestBisection(graph, targets, slack);
  owners ??= bisectedRecursively(graph, targets, slack);
  refine(graph, owners, targets, slack);
  return owners;
}
