import type { CsrMatrix } from "@orthoblock/core";
import { IndexHeap } from "../graph/heap.js";

export const UNMATCHED: number = -1;
const FAR: number = Number.POSITIVE_INFINITY;
/** The distance of a column that no later path may enter. */
const CLOSED: number = Number.NEGATIVE_INFINITY;

/**
 * A matching of rows to columns at the least total cost, by shortest augmenting paths. An infinite
 * cost is no edge. The duals keep uᵢ + vⱼ ≤ cᵢⱼ, with equality on the matching. If not every row
 * can be matched, as many as possible are, and the equality may fail.
 */
export class Assignment {
  readonly columnOf: Int32Array;
  readonly rowOf: Int32Array;
  readonly u: Float64Array;
  readonly v: Float64Array;
  /** Of each column from the row that is being matched, in reduced costs. */
  private readonly distance: Float64Array;
  private readonly reachedFrom: Int32Array;
  private readonly heap: IndexHeap;

  /** @param costs - Square. The least finite cost in each row must be 0. */
  constructor(private readonly costs: CsrMatrix) {
    const n = costs.rows;
    this.columnOf = new Int32Array(n).fill(UNMATCHED);
    this.rowOf = new Int32Array(n).fill(UNMATCHED);
    this.u = new Float64Array(n);
    this.v = new Float64Array(n);
    this.distance = new Float64Array(n).fill(FAR);
    this.reachedFrom = new Int32Array(n);
    this.heap = new IndexHeap(n);

    this.fitColumnDuals();
    this.matchTightEdges(true);
    this.matchTightEdges(false);
    for (let i = 0; i < n; i++) if (this.columnOf[i] === UNMATCHED) this.augmentFrom(i);
    this.fitColumnDuals();
  }

  /** The largest v that u allows; 0 for a column without edges. */
  private fitColumnDuals(): void {
    const { rows, indptr, indices, data } = this.costs;
    const { u, v } = this;
    v.fill(FAR);
    for (let i = 0; i < rows; i++) {
      for (let k = indptr[i]; k < indptr[i + 1]; k++) {
        v[indices[k]] = Math.min(v[indices[k]], data[k] - u[i]);
      }
    }
    for (let j = 0; j < rows; j++) if (v[j] === FAR) v[j] = 0;
  }

  /** A cheap start. Taking the diagonal first leaves a good matrix as it is. */
  private matchTightEdges(diagonalOnly: boolean): void {
    const { rows, indptr, indices, data } = this.costs;
    const { columnOf, rowOf, v } = this;
    for (let i = 0; i < rows; i++) {
      for (let k = indptr[i]; k < indptr[i + 1] && columnOf[i] === UNMATCHED; k++) {
        const j = indices[k];
        if (rowOf[j] !== UNMATCHED || data[k] > v[j] || (diagonalOnly && j !== i)) continue;
        columnOf[i] = j;
        rowOf[j] = i;
      }
    }
  }

  /** Dijkstra's search from an unmatched row to the nearest unmatched column. */
  private augmentFrom(start: number): void {
    const { indptr, indices, data } = this.costs;
    const { rowOf, u, v, distance, reachedFrom, heap } = this;
    const reached: number[] = [];
    let [end, shortest] = [UNMATCHED, FAR];
    for (let i = start, base = 0; ; ) {
      for (let k = indptr[i]; k < indptr[i + 1]; k++) {
        const j = indices[k];
        // Rounding can leave a reduced cost just below zero.
        const length = base + Math.max(0, data[k] - u[i] - v[j]);
        if (length >= distance[j] || length >= shortest) continue;
        if (distance[j] === FAR) reached.push(j);
        distance[j] = length;
        reachedFrom[j] = i;
        if (rowOf[j] === UNMATCHED) [end, shortest] = [j, length];
        else heap.set(j, length);
      }
      base = heap.leastKey;
      if (base >= shortest) break;
      i = rowOf[heap.pop()];
    }
    heap.clear();
    if (end !== UNMATCHED) {
      this.shiftDuals(start, reached, shortest);
      this.flipPathTo(end);
    }
    // What a failed search reached leads to no free column, now or later.
    for (const j of reached) distance[j] = end === UNMATCHED ? CLOSED : FAR;
  }

  private shiftDuals(start: number, reached: readonly number[], shortest: number): void {
    this.u[start] += shortest;
    for (const j of reached) {
      const lead = shortest - this.distance[j];
      if (lead <= 0) continue;
      this.v[j] -= lead;
      this.u[this.rowOf[j]] += lead;
    }
  }

  private flipPathTo(end: number): void {
    for (let j = end; j !== UNMATCHED; ) {
      const i = this.reachedFrom[j];
      const previous = this.columnOf[i];
      this.columnOf[i] = j;
      this.rowOf[j] = i;
      j = previous;
    }
  }
}
