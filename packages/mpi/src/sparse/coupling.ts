import {
  type Arithmetic,
  type Block,
  type CsrMatrix,
  oncePerArithmetic,
  PlainSparse,
  type Scalar,
  Small,
  type Space,
} from "@orthoblock/core";
import { RowSet } from "./row-set.js";
import { distinct, RowTable } from "./row-table.js";
import { columnsAt, rowsWith } from "./submatrices.js";

/** The entries of A that join the rows of a local space to rows outside it. They are few. */
export class Coupling {
  /** The global rows outside, rising. */
  readonly sources: Int32Array;
  private readonly targets: RowSet;
  private readonly matrixIn: (arithmetic: Arithmetic) => PlainSparse;

  /** @param rowsOfSpace - With global columns, of which `isOutside` picks those to take. */
  constructor(space: Space, rowsOfSpace: CsrMatrix, isOutside: (col: number) => boolean) {
    const { rows, A } = rowsWith(rowsOfSpace, isOutside);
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
