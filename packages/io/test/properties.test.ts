import { isCsr, MemoryError } from "@orthoblock/core";
import { encodeMatrix, FormatError, parseMatrix } from "@orthoblock/io";
import { checkCsr } from "@orthoblock/sparse";
import fc from "fast-check";
import { expect, it } from "vitest";
import { denseMatrix, doubles, encoded, mtx, npy, sparseMatrix } from "./support.js";

const written = fc.oneof(
  fc.tuple(denseMatrix, fc.constantFrom("mtx" as const, "npy" as const)),
  fc.tuple(sparseMatrix, fc.constant("mtx" as const)),
);

const smallFile = fc.constantFrom(
  mtx("coordinate real symmetric", "% c / 3 3 3 / 1 1 4.5 / 2 1 -5e-3 / 2 3 1"),
  mtx("coordinate complex hermitian", "2 2 2 / 1 1 4 0 / 2 1 1 2"),
  mtx("coordinate pattern general", "2 3 2 / 1 3 / 2 1"),
  mtx("array integer skew-symmetric", "3 3 / 1 / 2 / 3"),
  npy("<f8", "(2, 2)", doubles(1, 2, 3, 4)),
  npy(">c8", "(2,)", doubles(1, 2)),
);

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
    return parseMatrix(bytes, { name: "f" });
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
      if (format === "npy") return bytes;
      const text = String(bytes).replace("\n", `\n%${"𝑥".repeat(260)}\n`);
      return Buffer.from(`\ufeff${text.replaceAll("\n", lineEnd)}`, encoding);
    });
  const sizes = fc.array(fc.integer({ min: 1, max: 99 }), { minLength: 1, maxLength: 4 });
  const property = fc.property(fc.oneof(file, damaged(file)), sizes, (bytes, sizes) => {
    expect(outcome(inChunks(bytes, sizes))).toEqual(outcome(bytes));
  });
  fc.assert(property, { seed: 2, numRuns: 300 });
});

it("answers damaged files with a valid matrix or a typed error of one line", () => {
  const results = fc.sample(damaged(smallFile), { seed: 3, numRuns: 4000 }).map(outcome);
  for (const result of results) {
    if (typeof result === "string") {
      expect(result).toMatch(/^f: \P{C}{1,300}$/u);
      continue;
    }
    expect(result.data.every(Number.isFinite)).toBe(true);
    const parts = result.field === "complex" ? 2 : 1;
    if (isCsr(result)) checkCsr(result, "the result");
    else expect(result.data).toHaveLength(result.rows * result.cols * parts);
  }
  expect(new Set(results.map((result) => typeof result))).toEqual(new Set(["string", "object"]));
});
