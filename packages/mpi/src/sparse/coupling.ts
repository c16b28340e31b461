import {
  type Arithmetic,
  type Block,
  oncePerArithmetic,
  PlainSparse,
  type Scalar,
  Small,
  type Space,
} from "@orthoblock/core";
import { RowSet } from "./row-set.js";
import { distinct, RowTable } from "./row-table.js";
import { columnsAt, type SomeRows } from "./submatrices.js";

/** The entries of A that join the rows of a local space to rows outside it. They are few. */
export class Coupling {
  /** The global rows outside, rising. */
  readonly sources: Int32Array;
  private readonly targets: RowSet;
  private readonly matrixIn: (arithmetic: Arithmetic) => PlainSparse;

  /** Takes some rows of the space with their global columns, of which `isOutside` picks those to keep. */
  constructor(space: Space, { rows, A }: SomeRows, isOutside: (col: number) => boolean) {
    this.sources = distinct(A.indices.filter(isOutside));
    this.targets = new RowSet(space, rows);
    const entries = columnsAt(A, RowTable.placesIn(this.sources), this.sources.length);
    this.matrixIn = oncePerArithmetic(
      space,
      ({ arithmetic }) => new PlainSparse(arithmetic, entries),
    );
  }

  /** Y ← Y + factor·(these entries)·X, where X has a row for each source. */
  add(Y: Block, X: Small, factor: Scalar = Y.arithmetic.one): void {
    const product = new Small(X.arithmetic, this.targets.rows.length, X.cols);
    this.matrixIn(X.arithmetic).multiply(X, product);
    this.targets.add(Y, product, factor);
  }
}
