import { type Field, type Matrix, partsOf } from "@orthoblock/core";
import { checkSizes, fromRowMajor } from "./assemble/dense.js";
import { fromListing, ownersOf } from "./assemble/indices.js";
import { triangleOf } from "./assemble/triangle.js";
import { viewOf } from "./bytes.js";
import { FormatError } from "./errors.js";
import { finite } from "./finite.js";
import type { InputFormat, MatrixFile, ParseOptions } from "./format.js";
import { grow } from "./grow.js";
import { readNumbers } from "./stream/numbers.js";
import type { ByteSource, Pull } from "./stream/source.js";
import { Variables } from "./variables.js";

// The class ids with which objects start.
const VECTOR: number = 1211214;
const MATRIX: number = 1211216;
const INDEX_SET: number = 1211218;

/** In place of the number of entries. */
const DENSE: number = -1;

/** The bytes of an integer, 4 or 8, if an object starts here. */
function integerBytesAt(head: Uint8Array): number | undefined {
  if (head.length < 8) return undefined;
  const [first, second] = [0, 4].map((at: number): number => viewOf(head).getInt32(at));
  const ids = [VECTOR, MATRIX, INDEX_SET];
  if (ids.includes(first)) return 4;
  return first === 0 && ids.includes(second) ? 8 : undefined;
}

/** Reads the big-endian objects of one file, which all come from one build of PETSc. */
class ObjectReader {
  readonly variables: Variables = new Variables();
  private field: Field | undefined;
  private matrices: number = 0;
  private vectors: number = 0;

  constructor(
    private readonly source: ByteSource,
    private readonly integerBytes: number,
  ) {}

  *readObject(): Pull<void> {
    const start = this.source.position;
    const [id, rows] = yield* this.integers(2, "header fields");
    if (id !== MATRIX && id !== VECTOR && id !== INDEX_SET) {
      throw new FormatError(`no PETSc matrix or vector starts at byte ${start}`);
    }
    checkSizes(rows);
    if (id === MATRIX) yield* this.readMatrix(rows);
    else if (id === INDEX_SET) yield* this.integers(rows, "indices");
    else {
      const values = yield* this.scalars(rows);
      const name = ++this.vectors === 1 ? "b" : `b${this.vectors}`;
      this.variables.add(name, [rows], (): Matrix => finite({ rows, cols: 1, ...values }));
    }
  }

  private *readMatrix(rows: number): Pull<void> {
    const [cols, count] = yield* this.integers(2, "header fields");
    checkSizes(cols, count === DENSE ? 0 : count);
    const name = ++this.matrices === 1 ? "A" : `A${this.matrices}`;
    if (count === DENSE) {
      const { data, field } = yield* this.scalars(rows * cols);
      this.variables.add(
        name,
        [rows, cols],
        (): Matrix => finite(fromRowMajor(rows, cols, data, field)),
      );
      return;
    }
    const lengths = yield* this.integers(rows, "row lengths");
    const pointers = new Float64Array(rows + 1);
    for (let i = 0; i < rows; i++) pointers[i + 1] = pointers[i] + lengths[i];
    const col = yield* this.integers(count, "column indices");
    const values = yield* this.scalars(count);
    this.variables.add(
      name,
      [rows, cols],
      (): Matrix =>
        fromListing({ rows, cols, row: ownersOf(pointers, rows, count), col, ...values }),
    );
  }

  private integers(count: number, what: string): Pull<Float64Array> {
    return readNumbers(
      this.source,
      { code: `i${this.integerBytes}`, isLittleEndian: false },
      count,
      what,
    );
  }

  /** The file does not say whether it is complex: it is if the first values go on past their count. */
  private *scalars(count: number): Pull<{ data: Float64Array; field: Field }> {
    const read = (what: string): Pull<Float64Array> =>
      readNumbers(
        this.source,
        { code: "f8", isLittleEndian: false },
        count,
        what,
        partsOf(this.field),
      );
    const first = yield* read("double-precision values");
    if (this.field || count === 0) return { data: first, field: this.field ?? "real" };
    const next = yield* this.source.peek(8);
    if (next.length === 0 || integerBytesAt(next) === this.integerBytes) {
      this.field = "real";
      return { data: first, field: "real" };
    }
    const second = yield* read("more numbers of a complex build");
    const data = grow(first, 2 * count, 2 * count);
    data.set(second, count);
    this.field = "complex";
    return { data, field: "complex" };
  }
}

function warnOfTriangle(A: Matrix, { mirror, onWarning }: ParseOptions): void {
  const triangle = mirror === undefined && triangleOf(A);
  if (!triangle) return;
  const shape = `${triangle.blockSize > 1 ? "block " : ""}${triangle.side} triangular`;
  onWarning?.(
    `the matrix is ${shape}, and PETSc stores only one triangle of a symmetric (SBAIJ) matrix; ` +
      "if it is one, set the option mirror (--mirror) to fill in the other",
  );
}

/** What PETSc's binary viewer writes. Matrices are named A, A2, … and vectors b, b2, … */
export const petsc: InputFormat = {
  matches: (head: Uint8Array): boolean => integerBytesAt(head) !== undefined,
  *read(source: ByteSource, options: ParseOptions): Pull<MatrixFile> {
    const reader = new ObjectReader(source, integerBytesAt(yield* source.peek(8)) ?? 4);
    while (!(yield* source.isAtEnd())) yield* reader.readObject();
    const file = reader.variables.choose(options.variable);
    warnOfTriangle(file.matrix, options);
    return file;
  },
  hasVariables: true,
};
