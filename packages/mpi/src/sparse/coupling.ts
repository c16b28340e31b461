import { type Block, PlainSparse, type Scalar, Small, type Space } from "@orthoblock/core";
import { RowSet } from "./row-set.js";
import { distinct, RowTable } from "./row-table.js";
import { columnsAt, type SomeRows } from "./submatrices.js";

/** The entries of A that join the rows of a local space to rows outside it. They are few. */
export class Coupling {
  /** The global rows outside, rising. */
  readonly sources: Int32Array;
  private readonly targets: RowSet;
  private readonly matrix: PlainSparse;

  /** @param isOutside - Which columns of these rows of `space` to take. */
  constructor(space: Space, { rows, A }: SomeRows, isOutside: (col: number) => boolean) {
    this.sources = distinct(A.indices.filter(isOutside));
    this.targets = new RowSet(space, rows);
    const places = RowTable.placesIn(this.sources);
    this.matrix = new PlainSparse(space.arithmetic, columnsAt(A, places, this.sources.length));
  }

  /** Y ← Y + factor·(these entries)·X, where X has a row for each source. */
  add(Y: Block, X: Small, factor: Scalar = Y.arithmetic.one): void {
    const product = new Small(X.arithmetic, this.targets.rows.length, X.cols);
    this.matrix.multiply(X, product);
    this.targets.add(Y, product, factor);
  }
}
