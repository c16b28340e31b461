import type { CsrMatrix } from "@orthoblock/core";
import { naturalOrder, permuted } from "@orthoblock/sparse";
import { type Entries, entriesOf } from "../matrix/entries.js";
import { RowBuilder } from "../matrix/row-builder.js";
import { invertPivot } from "../pivot.js";
import { Candidates } from "./candidates.js";
import { ColumnQueue } from "./column-queue.js";
import type { Factors } from "./factors.js";

export interface Thresholds {
  /** Entries up to this share of the largest one in their row of A are dropped. */
  readonly dropTolerance: number;
  /** A row of L, or of U, keeps at most this many entries more than A has there. May be Infinity. */
  readonly fill: number;
  /** A pivot below this share of the largest candidate gives way to it: 0 never, 1 always. */
  readonly pivotThreshold: number;
  /**
   * A pivot below this share of the largest entry in its row of A is replaced with that entry's
   * size, so that a singular matrix has factors too. With 0, a zero pivot is an error.
   */
  readonly leastPivot: number;
}

/** LU ≈ A with its columns in the order `colOrder`. */
interface PivotedFactors extends Factors {
  readonly colOrder: Int32Array;
}

/**
 * Gaussian elimination row by row, with dropping and column pivoting. An entry of L is judged before
 * its division by the pivot, so that the scale of a row changes nothing.
 *
 * @see Saad, "ILUT: a dual threshold incomplete LU factorization", 1994.
 */
export class ThresholdElimination {
  /** The column of A at each place. Pivoting changes it from place `row` on. */
  readonly colOrder: Int32Array;
  /** The next row. */
  private row: number = 0;
  private multiplications: number = 0;
  private readonly placeOf: Int32Array;
  private readonly entries: Entries;
  /** L is indexed by places, and U by columns of A, whose places are not final yet. */
  private readonly L: RowBuilder;
  private readonly U: RowBuilder;
  private readonly pivots: Float64Array;
  /** The working row, by columns of A. An entry counts only where `lastUsedIn` is this row. */
  private readonly w: Float64Array;
  private readonly lastUsedIn: Int32Array;
  /** The row's places that are still to be eliminated. */
  private readonly pending: ColumnQueue;
  private readonly lower: Candidates;
  private readonly upper: Candidates;

  constructor(
    private readonly A: CsrMatrix,
    private readonly id: string,
    private readonly thresholds: Thresholds,
  ) {
    const { rows, field } = A;
    this.entries = entriesOf(field);
    this.colOrder = naturalOrder(rows);
    this.placeOf = naturalOrder(rows);
    this.L = new RowBuilder(rows, field, A.indices.length);
    this.U = new RowBuilder(rows, field, A.indices.length);
    this.pivots = new Float64Array(rows * this.entries.parts);
    this.w = new Float64Array(this.pivots.length);
    this.lastUsedIn = new Int32Array(rows).fill(-1);
    this.pending = new ColumnQueue(rows);
    this.lower = new Candidates(rows);
    this.upper = new Candidates(rows);
  }

  /** Goes on until it passes a limit or the factors are complete, and returns whether they are. */
  advance(mostMultiplications: number, mostEntries: number): boolean {
    for (; this.row < this.A.rows; this.row++) {
      if (this.multiplications > mostMultiplications) return false;
      if (this.L.count + this.U.count > mostEntries) return false;
      this.factorRow();
    }
    return true;
  }

  /** Completes the factors. */
  finish(): PivotedFactors {
    this.advance(Number.POSITIVE_INFINITY, Number.POSITIVE_INFINITY);
    const { colOrder, pivots } = this;
    const strict = permuted(this.U.finish(), naturalOrder(this.A.rows), colOrder);
    return {
      L: { shape: "lower", strict: this.L.finish() },
      U: { shape: "upper", strict, inverseDiagonal: pivots },
      colOrder,
    };
  }

  private factorRow(): void {
    const { dropTolerance, fill } = this.thresholds;
    const scale = this.scatterRow();
    const mostLower = this.pending.size + fill;
    const mostUpper = this.upper.count - 1 + fill;
    this.eliminate(dropTolerance * scale);
    this.choosePivot(scale);
    this.storeRow(dropTolerance * scale, mostLower, mostUpper);
  }

  /** w ← the row of A, with a diagonal entry first in `upper`. Returns its largest size. */
  private scatterRow(): number {
    const { A, entries, w, row } = this;
    this.lower.count = this.upper.count = 0;
    this.open(this.colOrder[row]);
    let largest = 0;
    for (let p = A.indptr[row]; p < A.indptr[row + 1]; p++) {
      if (this.lastUsedIn[A.indices[p]] !== row) this.open(A.indices[p]);
      entries.copy(w, A.indices[p], A.data, p);
      largest = Math.max(largest, entries.size(A.data, p));
    }
    return largest;
  }

  /** Adds a zero in column `j` to the working row. */
  private open(j: number): void {
    this.lastUsedIn[j] = this.row;
    this.entries.set(this.w, j, 0);
    if (this.placeOf[j] < this.row) this.pending.push(this.placeOf[j]);
    else this.upper.add(j, 0);
  }

  private eliminate(negligible: number): void {
    const { entries, w, lastUsedIn, pending, row } = this;
    const { indptr, indices, data } = this.U;
    while (pending.size > 0) {
      const k = pending.pop();
      const column = this.colOrder[k];
      const size = entries.size(w, column);
      if (size <= negligible) continue;
      this.lower.add(column, size);
      entries.multiply(w, column, this.pivots, k); // lᵢₖ = wₖ/uₖₖ
      for (let q = indptr[k], end = indptr[k + 1]; q < end; q++) {
        const j = indices[q];
        if (lastUsedIn[j] !== row) this.open(j);
        entries.subtractProduct(w, j, w, column, data, q); // wⱼ ← wⱼ − lᵢₖuₖⱼ
      }
      this.multiplications += indptr[k + 1] - indptr[k];
    }
  }

  private choosePivot(scale: number): void {
    const { entries, w, pivots, colOrder, placeOf, row } = this;
    const { columns, sizes, count } = this.upper;
    let best = 0;
    for (let k = 0; k < count; k++) {
      sizes[k] = entries.size(w, columns[k]);
      if (sizes[k] > sizes[best]) best = k;
    }
    if (!(sizes[0] < this.thresholds.pivotThreshold * sizes[best])) best = 0;
    const [diagonal, pivot] = [columns[0], columns[best]];
    colOrder[placeOf[pivot]] = diagonal;
    placeOf[diagonal] = placeOf[pivot];
    colOrder[row] = pivot;
    placeOf[pivot] = row;

    const standIn = scale || 1;
    if (sizes[best] < this.thresholds.leastPivot * standIn) entries.set(pivots, row, standIn);
    else entries.copy(pivots, row, w, pivot);
    invertPivot(entries, pivots, row, this.id);
    sizes[best] = 0; // Keeps the pivot out of the strict triangle.
  }

  private storeRow(negligible: number, mostLower: number, mostUpper: number): void {
    const { L, U, lower, upper, w, placeOf } = this;
    lower.keepLargest(mostLower);
    for (let k = 0; k < lower.count; k++) L.addFrom(placeOf[lower.columns[k]], w, lower.columns[k]);
    L.endRow();
    upper.dropUpTo(negligible);
    upper.keepLargest(mostUpper);
    for (let k = 0; k < upper.count; k++) U.addFrom(upper.columns[k], w, upper.columns[k]);
    U.endRow();
  }
}
