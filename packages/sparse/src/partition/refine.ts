import { IndexHeap } from "../graph/heap.js";
import type { WeightedGraph } from "../graph/weighted.js";

const MOST_PASSES: number = 8;
/** A pass gives up after this many fruitless moves, or a share of the rim if that is more. */
const LEAST_PATIENCE: number = 20;
const PATIENT_SHARE: number = 0.2;

/** A division of a graph that knows its cut and its balance while vertices move. */
class Division {
  /** The weight of the edges between parts. */
  cut: number = 0;
  /** The weight by which parts miss their targets beyond the slack. */
  excess: number = 0;
  /** Each part's weight less its target. */
  private readonly surplus: Float64Array;
  /** The weight of each vertex's edges, and of those that lead to other parts. */
  private readonly degree: Int32Array;
  private readonly external: Int32Array;
  /** Scratch, zero between calls: the weight of one vertex's edges to each part. */
  private readonly ties: Int32Array;
  private readonly heap: IndexHeap;
  private readonly lastTriedIn: Uint8Array;

  constructor(
    private readonly graph: WeightedGraph,
    private readonly owners: Int32Array,
    targets: readonly number[],
    private readonly slack: number,
  ) {
    const { rows, indptr, indices, vertexWeights, edgeWeights } = graph;
    this.surplus = Float64Array.from(targets, (target) => -target);
    this.degree = new Int32Array(rows);
    this.external = new Int32Array(rows);
    this.ties = new Int32Array(targets.length);
    this.heap = new IndexHeap(rows);
    this.lastTriedIn = new Uint8Array(rows);
    for (let i = 0; i < rows; i++) {
      this.surplus[owners[i]] += vertexWeights[i];
      for (let k = indptr[i]; k < indptr[i + 1]; k++) {
        this.degree[i] += edgeWeights[k];
        if (owners[indices[k]] !== owners[i]) this.external[i] += edgeWeights[k];
      }
      this.cut += this.external[i] / 2;
    }
    for (const surplus of this.surplus) this.excess += this.excessOf(surplus);
  }

  /**
   * Moves vertices, the most promising first and each at most once, also at a loss; then goes back
   * to the best division met. Returns whether that is better than the first.
   */
  improve(pass: number): boolean {
    const { graph, owners, heap, lastTriedIn } = this;
    for (let i = 0; i < graph.rows; i++) {
      if (this.external[i] > 0 || this.surplus[owners[i]] > this.slack) this.offer(i);
    }
    const patience = Math.max(LEAST_PATIENCE, PATIENT_SHARE * heap.size);
    const sinceBest: { vertex: number; from: number }[] = [];
    let { cut, excess } = this;
    let improved = false;
    while (heap.size > 0 && sinceBest.length < patience) {
      const vertex = heap.pop();
      lastTriedIn[vertex] = pass;
      const [from, to] = [owners[vertex], this.destinationOf(vertex)];
      if (to === from) continue;
      this.move(vertex, to);
      sinceBest.push({ vertex, from });
      for (let k = graph.indptr[vertex]; k < graph.indptr[vertex + 1]; k++) {
        if (lastTriedIn[graph.indices[k]] !== pass) this.offer(graph.indices[k]);
      }
      if (this.excess < excess || this.cut < cut) {
        ({ cut, excess } = this);
        sinceBest.length = 0;
        improved = true;
      }
    }
    heap.clear();
    for (const { vertex, from } of sinceBest.reverse()) this.move(vertex, from);
    return improved;
  }

  /** The key is the least that a move can add to the cut. */
  private offer(i: number): void {
    this.heap.set(i, this.degree[i] - 2 * this.external[i]);
  }

  private excessOf(surplus: number): number {
    return Math.max(0, Math.abs(surplus) - this.slack);
  }

  private addedExcess(i: number, to: number): number {
    const weight = this.graph.vertexWeights[i];
    const [source, target] = [this.surplus[this.owners[i]], this.surplus[to]];
    const after = this.excessOf(source - weight) + this.excessOf(target + weight);
    return after - this.excessOf(source) - this.excessOf(target);
  }

  /** The part with room to which `i` has the strongest ties; its own if there is none. */
  private destinationOf(i: number): number {
    const { owners, ties, surplus } = this;
    const { indptr, indices, edgeWeights } = this.graph;
    const from = owners[i];
    let [best, strongest] = [from, 0];
    for (let k = indptr[i]; k < indptr[i + 1]; k++) {
      const part = owners[indices[k]];
      ties[part] += edgeWeights[k];
      if (part === from || ties[part] <= strongest || this.addedExcess(i, part) > 0) continue;
      best = part;
      strongest = ties[part];
    }
    for (let k = indptr[i]; k < indptr[i + 1]; k++) ties[owners[indices[k]]] = 0;
    if (best !== from || surplus[from] <= this.slack) return best;

    // An overfull part sheds weight even where no neighbour can take it.
    const emptiest = surplus.indexOf(surplus.reduce((a, b) => Math.min(a, b)));
    return this.addedExcess(i, emptiest) < 0 ? emptiest : from;
  }

  private move(i: number, to: number): void {
    const { owners, external } = this;
    const { indptr, indices, vertexWeights, edgeWeights } = this.graph;
    const from = owners[i];
    this.excess += this.addedExcess(i, to);
    this.surplus[from] -= vertexWeights[i];
    this.surplus[to] += vertexWeights[i];
    owners[i] = to;
    for (let k = indptr[i]; k < indptr[i + 1]; k++) {
      const part = owners[indices[k]];
      const change = part === from ? edgeWeights[k] : part === to ? -edgeWeights[k] : 0;
      external[indices[k]] += change;
      external[i] += change;
      this.cut += change;
    }
  }
}

/**
 * Changes `owners` so that each part's weight comes within `slack` of its target, and so that the
 * cut shrinks. Returns the weight of the cut.
 *
 * @see Fiduccia and Mattheyses, "A linear-time heuristic for improving network partitions", 1982.
 */
export function refine(
  graph: WeightedGraph,
  owners: Int32Array,
  targets: readonly number[],
  slack: number,
): number {
  const heaviest = graph.vertexWeights.reduce((a, b) => Math.max(a, b), 1);
  const division = new Division(graph, owners, targets, Math.max(slack, heaviest - 1));
  for (let pass = 1; pass <= MOST_PASSES && division.improve(pass); ) pass++;
  return division.cut;
}
