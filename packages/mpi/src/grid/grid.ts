import { allocateArray, type DenseMatrix, InputError, partsOf } from "@orthoblock/core";
import type { MpiRanks } from "../world.js";
import { Axis } from "./axis.js";
import { agree, checkCounts, checkDense, checkKnown } from "./checks.js";

export interface GridOptions {
  /** Rows and columns of ranks. By default the grid is as square as it can be, and not wide. */
  readonly rows?: number;
  readonly cols?: number;
  /** The side of the square blocks that are dealt out, and the width of a panel; 32 by default. */
  readonly blockSize?: number;
}

/** A matrix on a grid, as one rank has it. */
export interface GridMatrix<Data extends ArrayLike<number> = Float64Array> {
  /** Of the whole matrix. */
  readonly rows: number;
  readonly cols: number;
  /** This rank's entries: those in its `rowIndices` and `colIndices`. */
  readonly own: DenseMatrix<Data>;
}

type AnyData = ArrayLike<number>;

function squarestCols(size: number): number {
  let cols = Math.floor(Math.sqrt(size));
  while (size % cols !== 0) cols--;
  return cols;
}

function shapeOf(size: number, given: GridOptions): [rows: number, cols: number] {
  checkCounts(1, { rows: given.rows ?? 1, cols: given.cols ?? 1 });
  const { cols = given.rows ? Math.ceil(size / given.rows) : squarestCols(size) } = given;
  const { rows = Math.ceil(size / cols) } = given;
  if (rows * cols === size) return [rows, cols];
  throw new InputError(`a ${rows}×${cols} grid needs ${rows * cols} ranks, but there are ${size}`);
}

/** Ranks in rows and columns. Block (i, j) of a matrix lies in row i mod p_r and column j mod p_c. */
export class Grid {
  /** The ranks in this one's row of the grid, and those in its column. */
  readonly row: MpiRanks;
  readonly column: MpiRanks;
  /** How a matrix's rows are dealt down the grid, and its columns across. */
  readonly down: Axis;
  readonly across: Axis;

  /** Use `gridOf`. */
  constructor(
    readonly ranks: MpiRanks,
    rows: number,
    cols: number,
    readonly blockSize: number,
  ) {
    this.down = new Axis(rows, Math.floor(ranks.rank / cols), blockSize);
    this.across = new Axis(cols, ranks.rank % cols, blockSize);
    this.row = ranks.split(this.down.place);
    this.column = ranks.split(this.across.place);
  }

  /** The rows that this rank has of a matrix with `rows` of them. */
  rowIndices(rows: number): number[] {
    return this.ranks.together(() => {
      checkCounts(0, { rows });
      return this.down.indices(rows);
    });
  }

  colIndices(cols: number): number[] {
    return this.ranks.together(() => {
      checkCounts(0, { cols });
      return this.across.indices(cols);
    });
  }

  /** This rank's entries of a matrix that it has whole. */
  cut(whole: DenseMatrix<AnyData>): GridMatrix {
    return this.ranks.together(() => {
      checkDense(whole, "the matrix");
      const own = zeros(this.down.before(whole.rows), this.across.before(whole.cols), whole);
      this.forEachNumber(whole, (local, global) => {
        own.data[local] = whole.data[global];
      });
      return { rows: whole.rows, cols: whole.cols, own };
    });
  }

  /** The whole matrix, on every rank. */
  gather(matrix: GridMatrix<AnyData>): DenseMatrix<Float64Array> {
    return this.ranks.together(() => {
      this.check(matrix, "the matrix");
      const whole = zeros(matrix.rows, matrix.cols, matrix.own);
      this.forEachNumber(whole, (local, global) => {
        whole.data[global] = matrix.own.data[local];
      });
      return { ...whole, data: this.ranks.sum(whole.data) };
    });
  }

  /** Throws unless each rank has its share of one matrix, and all have the same `agreed` values. */
  check(matrix: GridMatrix<AnyData>, name: string, agreed: object = {}): void {
    checkDense(matrix?.own, `${name}.own`);
    const { rows, cols, own } = matrix;
    checkCounts(0, { [`${name}.rows`]: rows, [`${name}.cols`]: cols });
    const [height, width] = [this.down.before(rows), this.across.before(cols)];
    if (own.rows !== height || own.cols !== width) {
      throw new InputError(
        `this rank's share of a ${rows}×${cols} matrix is ${height}×${width}, ` +
          `but ${name}.own is ${own.rows}×${own.cols}`,
      );
    }
    const size = `${rows}×${cols}`;
    agree(this.ranks, { "the size": size, "the field": own.field ?? "real", ...agreed });
  }

  /** Gives the grid's communicators back to MPI. All ranks must call it. */
  free(): void {
    this.row.free();
    this.column.free();
  }

  /** Visits this rank's numbers, with their places in its own data and in the whole matrix's. */
  private forEachNumber(
    { rows, cols, field }: DenseMatrix<AnyData>,
    visit: (local: number, global: number) => void,
  ): void {
    const [ownRows, parts] = [this.down.indices(rows), partsOf(field)];
    let local = 0;
    for (const j of this.across.indices(cols)) {
      for (const i of ownRows) {
        for (let part = 0; part < parts; part++) visit(local++, (i + j * rows) * parts + part);
      }
    }
  }
}

function zeros(
  rows: number,
  cols: number,
  { field = "real" }: DenseMatrix<AnyData>,
): DenseMatrix<Float64Array> {
  const length = rows * cols * partsOf(field);
  const data = allocateArray(Float64Array, length, `a ${rows}×${cols} matrix`);
  return { rows, cols, data, field };
}

/**
 * Arranges the ranks in a grid, row after row. All of them must call it.
 *
 * @example
 * const grid = gridOf(world(), { rows: 2, cols: 3, blockSize: 64 });
 */
export function gridOf(ranks: MpiRanks, options: GridOptions = {}): Grid {
  if (typeof ranks?.split !== "function") throw new InputError("ranks must come from world()");
  return ranks.together(() => {
    checkKnown(options, ["rows", "cols", "blockSize"]);
    const { blockSize = 32 } = options;
    checkCounts(1, { blockSize });
    const [rows, cols] = shapeOf(ranks.size, options);
    agree(ranks, { "the grid": `${rows}×${cols}`, blockSize });
    return new Grid(ranks, rows, cols, blockSize);
  });
}
