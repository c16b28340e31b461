import { existsSync } from "node:fs";
import {
  type DenseMatrix,
  formatBytes,
  InputError,
  isCsr,
  type Matrix,
  partsOf,
} from "@orthoblock/core";
import { generate } from "@orthoblock/gallery";
import {
  cutRows,
  type MatrixFile,
  type ParseOptions,
  parseMatrixStream,
  type RowRange,
} from "@orthoblock/io";
import { readMatrixFile } from "@orthoblock/io/node";
import { toDense } from "@orthoblock/sparse";
import { type Command, Option } from "commander";
import { ownRange, ranks } from "./cluster/job.js";
import { allRows, checkNoStream, checkSameSize } from "./cluster/own-rows.js";
import { say, warn } from "./output.js";
import { showProgress, showStep } from "./progress.js";

const GALLERY: string = "gallery:";
const STANDARD_INPUT: string = "-";

let readFlags: ParseOptions = {};
let hasReadStandardInput: boolean = false;

/** Adds the flags that say how files are read, for all commands at once. */
export function withReadFlags(program: Command): Command {
  return program
    .addOption(
      new Option(
        "--decimal <mark>",
        "a table's decimal mark, if its numbers leave it open",
      ).choices(["point", "comma"]),
    )
    .option("--header", "a table's first row holds names, though they look like numbers")
    .option("--no-header", "it holds data, though it looks like a header of years or a size line")
    .option("--mirror", "a sparse matrix is stored as one triangle of a symmetric one")
    .addOption(
      new Option("--mirror-conjugate", "or of a Hermitian one").implies({ mirror: "conjugate" }),
    )
    .option("--no-mirror", "a triangle is the whole matrix")
    .option("--trusted", "read compressed data however far it expands")
    .configureHelp({ showGlobalOptions: true })
    .hook("preAction", () => {
      const { decimal, header, mirror, trusted } = program.opts<ParseOptions>();
      readFlags = { decimal, header, mirror, trusted, onWarning: warn };
    });
}

function onProgress(read: number, total: number = 0): void {
  showProgress(
    () => `reading: ${total ? `${Math.floor((100 * read) / total)}%` : formatBytes(read)}`,
  );
}

/** FILE:NAME picks a variable, unless a file has that whole name. */
function splitVariable(file: string): [path: string, variable?: string] {
  const [, path, variable] = /^(.+):([^:/\\]+)$/.exec(file) ?? [];
  const isSplit =
    path !== undefined && !existsSync(file) && (path === STANDARD_INPUT || existsSync(path));
  return isSplit ? [path, variable] : [file];
}

async function read(file: string, seed: number, extra: ParseOptions): Promise<MatrixFile> {
  if (file.startsWith(GALLERY)) {
    showStep("generating");
    const matrix = generate(file.slice(GALLERY.length), seed);
    return { matrix: extra.keepRows ? cutRows(matrix, extra.keepRows(matrix.rows)) : matrix };
  }
  const [path, variable] = splitVariable(file);
  checkNoStream(path, path === STANDARD_INPUT);
  const options = { ...readFlags, ...extra, variable, onProgress };
  if (path !== STANDARD_INPUT) return readMatrixFile(path, options);
  if (hasReadStandardInput) throw new InputError("standard input can be read only once");
  hasReadStandardInput = true;
  return parseMatrixStream(process.stdin, { ...options, name: "standard input" });
}

/** What a FILE argument holds. With --mpi that is this rank's rows, which `extra.keepRows` may pick. */
export async function loadFile(
  file: string,
  seed: number,
  { keepRows: pick = ownRange, ...extra }: ParseOptions = {},
): Promise<MatrixFile> {
  if (!ranks) return read(file, seed, extra);
  let rowsInFile = 0;
  const keepRows = (rows: number): RowRange => {
    rowsInFile = rows;
    return pick(rows);
  };
  const own = await read(file, seed, { ...extra, keepRows });
  checkSameSize(file, rowsInFile, own.matrix.cols);
  return own;
}

/** The matrix that a FILE argument names. */
export async function load(file: string, seed: number): Promise<Matrix> {
  return (await loadFile(file, seed)).matrix;
}

export function dense(matrix: Matrix): DenseMatrix<Float64Array> {
  return isCsr(matrix) ? toDense(matrix) : matrix;
}

/** Columns of `length` entries each, from such columns or one such row. */
function asColumns(matrix: Matrix, name: string, length: number): DenseMatrix<Float64Array> {
  const { rows, cols } = matrix;
  if (rows === length && cols > 0) return dense(matrix);
  if (rows === 1 && cols === length) return { ...dense(matrix), rows: length, cols: 1 };
  throw new InputError(
    `${name} is ${rows}×${cols}, but the matrix needs vectors of ${length} entries`,
  );
}

/** @param length - Of a whole column, of which a rank gets its own rows. */
export async function loadColumns(
  file: string,
  seed: number,
  length: number,
): Promise<DenseMatrix<Float64Array>> {
  // A vector that is stored as a row can be cut only once it is a column.
  let isCut = false;
  const keepRows = (rows: number): RowRange => {
    isCut = rows === length;
    return isCut ? ownRange(rows) : [0, rows];
  };
  const { matrix } = await loadFile(file, seed, { keepRows });
  if (isCut && matrix.cols > 0) return dense(matrix);
  return dense(cutRows(asColumns(matrix, file, length), ownRange(length)));
}

function rowSums(A: Matrix): DenseMatrix<Float64Array> {
  const parts = partsOf(A.field);
  const data = new Float64Array(A.rows * parts);
  if (isCsr(A)) {
    for (let i = 0; i < A.rows; i++) {
      for (let k = A.indptr[i] * parts; k < A.indptr[i + 1] * parts; k++)
        data[i * parts + (k % parts)] += A.data[k];
    }
  } else for (let k = 0; k < A.data.length; k++) data[k % data.length] += A.data[k];
  return { rows: A.rows, cols: 1, data, field: A.field };
}

/** The columns in `rhsFile`, or else those stored with the matrix, or else A·ones. */
export async function rightHandSides(
  { matrix: A, rhs }: MatrixFile,
  rhsFile: string | undefined,
  seed: number,
): Promise<DenseMatrix<Float64Array>> {
  if (rhsFile !== undefined) return loadColumns(rhsFile, seed, allRows(A));
  return rhs ? asColumns(rhs, "the right-hand side in the file", A.rows) : rowSums(A);
}

/** Call it once the input has proved good, so that a refusal stays the only line. */
export function mentionDefaultRhs({ rhs }: MatrixFile, rhsFile: string | undefined): void {
  if (rhsFile !== undefined) return;
  say(`no --rhs given, so b ${rhs ? "is the right-hand side in the file" : "= A·ones"}`);
}
