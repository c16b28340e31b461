import { gzipSync } from "node:zlib";
import { isCsr, MemoryError } from "@orthoblock/core";
import { encodeMatrix, FormatError, parseMatrix } from "@orthoblock/io";
import { checkCsr, fromDense, fromTriplets } from "@orthoblock/sparse";
import fc from "fast-check";
import { expect, it } from "vitest";
import * as samples from "./samples.js";
import { denseMatrix, doubles, encoded, mtx, npy, rowsOf, sparseMatrix } from "./support.js";

const written = fc.oneof(
  fc.tuple(denseMatrix, fc.constantFrom("mtx" as const, "npy" as const, "npz" as const)),
  fc.tuple(
    denseMatrix.filter(({ data }) => data.length > 0),
    fc.constant("csv" as const),
  ),
  fc.tuple(sparseMatrix, fc.constantFrom("mtx" as const, "npz" as const)),
);

const { boeing, mat4, mat5, matCompressed, matFull, matSparse, matStruct, petsc, tar } = samples;
const column = { rows: 2, cols: 1, data: Float64Array.of(1, 2) };
const text = (lines: string) => Buffer.from(lines.replaceAll(" / ", "\n"));

const SMALL_FILES = {
  MatrixMarket: [
    mtx("coordinate real symmetric", "% c / 3 3 3 / 1 1 4.5 / 2 1 -5e-3 / 2 3 1"),
    mtx("coordinate complex hermitian", "2 2 2 / 1 1 4 0 / 2 1 1 2"),
    mtx("coordinate pattern general", "2 3 2 / 1 3 / 2 1"),
    mtx("array integer skew-symmetric", "3 3 / 1 / 2 / 3"),
  ],
  ".npy": [
    npy("<f8", "(2, 2)", doubles(1, 2, 3, 4)),
    npy(">c8", "(2,)", doubles(1, 2)),
    npy("<f16", "(1,)", doubles(0, 2)),
  ],
  ".npz": [encoded(column, "npz"), encoded(fromDense(column), "npz")],
  "Harwell-Boeing": [
    boeing(
      "RSA 2 2 3 0 / (3I1) (3I1) (1P,3E4.1) (3F2.0) / MNN 1 1 / 134 / 122 / 1. 2. 3. / 12 / 2 / 5",
      3,
    ),
    boeing("cue 2 1 1 1 / (2I2) (2I2) (2F2.0) / M   1 / 1 2 / 2 / 1 2 / 3 4", 1),
    boeing("pse 2 1 2 0 / (2I2) (2I2) / 1 3 / 2 1"),
  ],
  ".mat": [
    mat5(matStruct("Problem", { A: matSparse(""), b: matFull("", [2, 1], 5, 6) })),
    mat5(matSparse("A")),
    mat5(matCompressed(matSparse("A")), matFull("b", [1, 1], 1)),
    mat4(2, 2, 3, 1, 2, 1, 2, 1, 0),
  ],
  "Octave text": [
    text(
      "# name: A / # type: sparse complex matrix / # nnz: 1 / # rows: 2 / # columns: 2 / 1 2 (3,4)",
    ),
    text("# name: A / # type: int8 matrix / # ndims: 2 / 1 2 / 5 / 6"),
    text("# name: A / # type: diagonal matrix / # rows: 2 / # columns: 2 / 5 / 6"),
  ],
  PETSc: [
    petsc(4, samples.PETSC_PATTERN, [1, 2, 3], samples.PETSC_VECTOR, [5, 6]),
    petsc(8, [1211216, 1, 2, -1], [1, 2]),
  ],
  tar: [
    tar({ "m/m.mtx": encoded(column, "mtx") }).subarray(0, 1024),
    gzipSync(tar({ "m.csv": "1,2" })),
  ],
  tables: [
    text('Title / "";"a";"b" / "x";1,5;-2 / # c / "y";1.234,5;4e2'),
    text("a b / 1 2.5 / 3 (1+2j)"),
    text(",a / 0,1 / 1,2,"),
  ],
};

const edit = fc.record({
  at: fc.nat(),
  removed: fc.nat(3),
  inserted: fc.oneof(
    fc.uint8Array({ maxLength: 2 }),
    fc
      .constantFrom(..."0129 \n\r%-.e,()'", "", "nan", "1e999", "99999999999")
      .map((text) => Buffer.from(text)),
  ),
});

const damaged = (files: fc.Arbitrary<Buffer>) =>
  fc.tuple(files, fc.array(edit, { minLength: 1, maxLength: 3 })).map(([file, edits]) =>
    edits.reduce((bytes, { at, removed, inserted }) => {
      const cut = bytes.length - (at % (bytes.length + 1));
      return Buffer.concat([bytes.subarray(0, cut), inserted, bytes.subarray(cut + removed)]);
    }, file),
  );

function outcome(bytes: Uint8Array | Iterable<Uint8Array>) {
  try {
    return parseMatrix(bytes, { name: "f", onWarning() {} });
  } catch (error) {
    if (error instanceof FormatError) return error.message;
    if (error instanceof MemoryError) return "f: not enough memory";
    throw error;
  }
}

/** Every chunk comes in the same buffer, so a reader that kept one would fail. */
function* inChunks(file: Uint8Array, sizes: number[]) {
  const buffer = new Uint8Array(Math.max(...sizes));
  for (let at = 0, k = 0; at < file.length; k++) {
    const chunk = file.subarray(at, at + sizes[k % sizes.length]);
    buffer.set(chunk);
    yield buffer.subarray(0, chunk.length);
    yield buffer.subarray(0, 0);
    at += chunk.length;
  }
}

it("reads back what it wrote, bit for bit, and changes no input", () => {
  const property = fc.property(written, ([A, format]) => {
    const original = structuredClone(A);
    const file = encoded(A, format);
    expect(parseMatrix(file)).toEqual(original);
    expect(file).toEqual(encoded(original, format));
    expect(A).toEqual(original);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

it.each(["mtx", "npy"] as const)("reads back a %s file larger than every buffer", (format) => {
  const data = Float64Array.from({ length: 150_003 }, (_, k) => Math.sin(k));
  const A = { rows: 50_001, cols: 3, data };
  for (const input of [encodeMatrix(A, format), encoded(A, format)]) {
    expect(Buffer.from(parseMatrix(input).data.buffer).equals(Buffer.from(data.buffer))).toBe(true);
  }
});

it("gives the same matrix or message however the file is cut", () => {
  const file = fc
    .tuple(written, fc.constantFrom("\n", "\r\n", "\r"), fc.constantFrom("utf8", "utf16le"))
    .map(([[A, format], lineEnd, encoding]) => {
      const bytes = encoded(A, format);
      if (format === "npy") return gzipSync(bytes);
      if (format === "npz") return bytes;
      const text = String(bytes).replace(
        "\n",
        `\n${format === "csv" ? "#" : "%"}${"𝑥".repeat(520)}\n`,
      );
      return Buffer.from(`\ufeff${text.replaceAll("\n", lineEnd)}`, encoding);
    });
  const sizes = fc.array(fc.integer({ min: 1, max: 99 }), { minLength: 1, maxLength: 4 });
  const property = fc.property(fc.oneof(file, damaged(file)), sizes, (bytes, sizes) => {
    expect(outcome(inChunks(bytes, sizes))).toEqual(outcome(bytes));
  });
  fc.assert(property, { seed: 2, numRuns: 100 });
});

/** Half of the edits keep the length, or few would get past a binary format's sizes. */
const overwritten = (files: fc.Arbitrary<Buffer>) =>
  fc
    .tuple(files, fc.noBias(fc.nat()), fc.constantFrom(0, 1, 2, 5, 0x31, 0x7f, 0xff))
    .map(([file, at, byte]) =>
      Buffer.from(file).fill(byte, at % file.length, (at % file.length) + 1),
    );

const FUZZ_RUNS = Number(process.env.ORTHOBLOCK_FUZZ_RUNS ?? 1200);

it.each(Object.entries(SMALL_FILES))(
  "answers damaged %s with a valid matrix or a typed error of one line",
  (_, files) => {
    for (const file of files) expect(outcome(file)).toHaveProperty("rows");
    const file = fc.constantFrom(...files);
    const results = fc
      .sample(fc.oneof(damaged(file), overwritten(file)), { seed: 3, numRuns: FUZZ_RUNS })
      .map((bytes) => {
        const result = outcome(bytes);
        if (typeof result === "string") {
          expect(result).toMatch(/^f: \P{C}{1,500}$/u);
          return "refused";
        }
        expect(result.data.every(Number.isFinite)).toBe(true);
        const parts = result.field === "complex" ? 2 : 1;
        if (isCsr(result)) checkCsr(result, "the result");
        else expect(result.data).toHaveLength(result.rows * result.cols * parts);
        return "read";
      });
    expect(new Set(results)).toEqual(new Set(["refused", "read"]));
  },
);

it("assembles entries in any order as fromTriplets does", () => {
  const entry = fc.tuple(fc.nat(2), fc.nat(40), fc.integer(), fc.integer());
  const property = fc.property(
    fc.array(entry, { maxLength: 250, size: "max" }),
    fc.constantFrom(1, 2),
    (entries, parts) => {
      const field = parts === 2 ? "complex" : "real";
      const values = entries.map((each) => each.slice(2, 2 + parts).map((x) => x / 7));
      const lines = entries.map(([i, j], k) => [i + 1, j + 1, ...values[k]].join(" "));
      const [row, col] = [0, 1].map((axis) => entries.map((each) => each[axis]));
      expect(
        parseMatrix(
          mtx(`coordinate ${field} general`, [`3 41 ${lines.length}`, ...lines].join(" / ")),
        ),
      ).toEqual(fromTriplets({ rows: 3, cols: 41, row, col, data: values.flat(), field }));
    },
  );
  fc.assert(property, { seed: 4, numRuns: 60 });
});

it("keeps just the rows that are asked for", () => {
  const files = fc.oneof(
    written.map(([A, format]) => encoded(A, format)),
    fc.constantFrom(...SMALL_FILES.MatrixMarket, ...SMALL_FILES[".npy"]),
  );
  const property = fc.property(files, fc.nat(99), fc.nat(99), (file, p, q) => {
    const whole = rowsOf(parseMatrix(file));
    const [from, to] = [p, q].map((at) => at % (whole.length + 1)).sort((a, b) => a - b);
    const asked: number[] = [];
    const keepRows = (rows: number) => {
      asked.push(rows);
      return [from, to] as const;
    };
    expect(rowsOf(parseMatrix(file, { keepRows }))).toEqual(whole.slice(from, to));
    expect(asked).toEqual([whole.length]);
  });
  fc.assert(property, { seed: 5, numRuns: 200 });
});

it.each(["mtx", "npy", "npz", "csv"] as const)(
  "writes the same %s from one column at a time",
  (format) => {
    const property = fc.property(denseMatrix, ({ data, ...shape }) => {
      const buffer = new Float64Array(data.length / (shape.cols || 1));
      let next = 0;
      const column = (j: number) => {
        expect(j).toBe(next++);
        buffer.set(data.subarray(j * buffer.length, (j + 1) * buffer.length));
        return buffer;
      };
      expect(encoded({ ...shape, column }, format)).toEqual(encoded({ ...shape, data }, format));
    });
    fc.assert(property, { seed: 6, numRuns: 20 });
  },
);
