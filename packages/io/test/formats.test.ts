import { gzipSync } from "node:zlib";
import { MemoryError } from "@orthoblock/core";
import { parseMatrix, parseMatrixFile, parseMatrixStream } from "@orthoblock/io";
import { describe, expect, it } from "vitest";
import {
  boeing,
  mat4,
  mat5,
  matCompressed,
  matFull,
  matSparse,
  matStruct,
  PETSC_PATTERN,
  PETSC_VECTOR,
  petsc,
  tar,
} from "./samples.js";
import { encoded, mtx, npy, refusal, rowsOf } from "./support.js";

const A = [
  [1, 0],
  [2, 3],
];
const b = [[5], [6]];
const matrixFile = mtx("coordinate real general", "2 2 3 / 1 1 1 / 2 1 2 / 2 2 3");
const vectorFile = mtx("array real general", "2 1 / 5 / 6");
const RUA = "RUA 2 2 3 0 / (3I1) (3I1) (3E6.1) (3E6.1)";
const BODY = "134 / 122 / 1.0E+0.2E+013.0D 0";

function system(file: Uint8Array, options = {}) {
  const { matrix, rhs } = parseMatrixFile(file, options);
  return [rowsOf(matrix), rhs && rowsOf(rhs)];
}

it.each([
  ["Harwell-Boeing", boeing(`${RUA} / FGN 1 0 / ${BODY} / 5. 6. / 9. 9.`, 2)],
  ["Harwell-Boeing with a sparse b", boeing(`${RUA} / MNN 1 2 / ${BODY} / 13 / 21 / 6. 5.`, 3)],
  [
    "Harwell-Boeing elements",
    boeing(
      "RUE 2 2 3 5 / (3I1) (3I1) (5F2.0) (5F2.0) / M   1 0 / 134 / 212 / 1 0 2 1 2 / 2 5 4",
      1,
    ),
  ],
  [
    "a SuiteSparse archive",
    tar({
      "m/m_b.mtx": vectorFile,
      "m/m_x.mtx": "?",
      "m/m.txt": "1",
      "m/._m.mtx": "?",
      "m/m.mtx": matrixFile,
    }),
  ],
  [
    "an archive of Rutherford-Boeing",
    tar({ "./m.rb": boeing(`${RUA} / ${BODY}`), "./m_b.mtx": vectorFile }),
  ],
  [
    "a SuiteSparse .mat",
    mat5(
      matCompressed(
        matStruct("Problem", {
          Zeros: matSparse(""),
          A: matSparse(""),
          b: matFull("", [2, 1], 5, 6),
        }),
      ),
    ),
  ],
  [
    "a .mat with a row for b",
    mat5(matFull("tol", [1, 1], Number.NaN), matSparse("K"), matFull("b", [1, 2], 5, 6)),
  ],
  ["PETSc", petsc(4, PETSC_PATTERN, [1, 2, 3], PETSC_VECTOR, [5, 6])],
  ["PETSc with 64-bit indices", petsc(8, PETSC_VECTOR, [5, 6], PETSC_PATTERN, [1, 2, 3])],
  ["dense PETSc", petsc(4, [1211216, 2, 2, -1], [1, 0, 2, 3], PETSC_VECTOR, [5, 6])],
])("reads the system in %s, gzipped or not, whole or in part", (_, file) => {
  expect(system(file)).toEqual([A, b]);
  expect(system(gzipSync(file))).toEqual([A, b]);
  expect(system(file, { keepRows: () => [1, 2] })).toEqual([[A[1]], [b[1]]]);
});

it("tells PETSc's complex files by their length", () => {
  const file = petsc(4, PETSC_PATTERN, [1, 7, 2, 0, 3, 0], PETSC_VECTOR, [5, 0, 6, 8]);
  expect(system(file)).toEqual([
    [
      [1, 7, 0, 0],
      [2, 0, 3, 0],
    ],
    [
      [5, 0],
      [6, 8],
    ],
  ]);
});

it.each([
  ["(1P,2E10.3)", " 1.500-100 2.500    ", [1.5e-100, 0.25]],
  ["(2F4.2)", " 150-2.5", [1.5, -2.5]],
  ["(2(1X,ES7.1E1))", " -1.5E+1  2.5E-1", [-15, 0.25]],
])("reads fields of the Fortran format %s", (format, line, values) => {
  const file = boeing(`rra 2 1 2 0 / (2I1) (2I1) ${format} / 13 / 12 / ${line}`);
  expect([...parseMatrix(file).data]).toEqual(values);
});

it("sums symmetric elements whose rows come in any order", () => {
  const file = boeing("rse 2 2 4 6 / (3I1) (4I1) (6I1) / 135 / 1221 / 123456");
  expect(system(file)[0]).toEqual([
    [7, 7],
    [7, 7],
  ]);
});

describe("a file of several matrices", () => {
  const file = mat5(matSparse("K"), matFull("M", [2, 2], 1, 2, 3, 4), matFull("b", [2, 1], 5, 6));

  it("gives the one that is named, alone", () => {
    expect(system(file, { variable: "K" })).toEqual([A, undefined]);
    expect(
      system(tar({ "m/m.mtx": "?", "m/m_x.mtx": vectorFile }), { variable: "m_x" })[0],
    ).toEqual(b);
  });

  it("lists them otherwise", () => {
    expect(refusal(file)).toBe('f: the file holds "K", "M", "b"; name one, as in FILE:NAME');
    expect(() => system(file, { variable: "Z" })).toThrow('no numeric matrix is named "Z"');
    expect(() => system(matrixFile, { variable: "Z" })).toThrow("holds one matrix");
  });
});

const npz = encoded(parseMatrix(matrixFile), "npz");
const changed = (file: Buffer, at: number) => Buffer.from(file).fill(7, at, at + 1);

it.each([
  ["the pointers run from 1 to 3, not from 1 to 4", boeing(`${RUA} / 123 / 122 / 1. 2. 3.`)],
  ["pointer 3 is 4, after 9", boeing(`${RUA} / 194 / 122 / 1. 2. 3.`)],
  ['line 7: "2" has no decimal point', boeing(`${RUA} / 134 / 122 / 1. 2 3.`)],
  ["row 1, column 1: a diagonal entry of a skew", boeing(`${RUA.replace("U", "Z")} / ${BODY}`)],
  ['the format "(A8)" of the values', boeing("RUA 2 2 3 0 / (3I1) (3I1) (A8)")],
  ["m/m.mtx: line 2: the number of rows", tar({ "m/m.mtx": mtx("array real general", "x") })],
  ["truncated in the tar archive", tar({ "m.mtx": matrixFile }).subarray(0, 540)],
  ["damaged tar header at byte 0", changed(tar({ "m.mtx": matrixFile }), 3)],
  ["holds no numeric matrix", tar({ README: "1 2" })],
  ["data.npy: damaged zip member", changed(npz, npz.indexOf("PK\x01\x02") - 5)],
  ["truncated in the zip archive", npz.subarray(0, npz.indexOf("PK\x01\x02"))],
  [
    "save the sheet as CSV",
    Buffer.from(npz.toString("latin1").replace("format.npy", "xl/aaa.xml"), "latin1"),
  ],
  ["save it with -v7", Buffer.from(`${"MATLAB 7.3 MAT-file".padEnd(124)}\0\x02IM`)],
  ["T: the array has 3 dimensions", mat5(matFull("T", [1, 1, 2], 1, 2))],
  ["holds 1 numbers, where 4 belong", mat5(matFull("A", [2, 2], 1))],
  ["A: entry 1: index out of range: row 3 in a 2×2", mat4(2, 2, 3, 3, 2, 1, 2, 1, 0)],
  ["3 double-precision values declared, 2 present", petsc(4, PETSC_PATTERN, [1, 2])],
])("refuses a file with: %s", (cause, file) => expect(refusal(file)).toContain(cause));

describe("limits", () => {
  const huge = 2e9;

  it.each([
    [
      "Harwell-Boeing",
      boeing("RUA 9 9 1000000000000 0 / (3I1) (3I1) (3I1)"),
      /size is 1000000000000/,
    ],
    ["Harwell-Boeing", boeing(`RUA ${huge} 1 0 0 / (3I1) (3I1) (3I1) / 11`), /rows would be empty/],
    ["PETSc", petsc(8, [1211216, 9, 9, 1e12]), /size is 1000000000000/],
    ["PETSc", petsc(4, [1211216, huge, huge, -1]), MemoryError],
    [".mat", mat4(0, 1e6, 1e6), MemoryError],
    [".mat", mat5(matFull("A", [1e6, 1e6], 1)), /where 1000000000000 belong/],
  ])("refuse a huge header in %s", (_, file, fault) =>
    expect(() => parseMatrix(file)).toThrow(fault),
  );

  it("stop an endless row of a table", () => {
    function* row() {
      for (let k = 0; k < 600; k++) yield Buffer.alloc(2 ** 16, "1,");
      throw new Error("the reader did not stop");
    }
    expect(refusal(row())).toBe("f: line 1: the line is longer than 32 MiB");
  });

  it("stop a bomb of valid entries, unless it is trusted", () => {
    const zeros = gzipSync(Buffer.alloc(2 ** 20));
    const file = (mebibytes: number) => [
      gzipSync(npy("<f8", `(${mebibytes * 2 ** 17},)`)),
      ...Array(mebibytes).fill(zeros),
    ];
    expect(parseMatrix(file(8)).rows).toBe(2 ** 20);
    expect(refusal(file(34))).toContain("compression bomb");
    expect(parseMatrix(file(34), { trusted: true }).rows).toBe(34 * 2 ** 17);
  });

  it("count all the members of a file together", () => {
    const member = matCompressed(Buffer.concat([matFull("A", [1, 1], 0), Buffer.alloc(2 ** 20)]));
    expect(refusal(mat5(...Array(40).fill(member)))).toContain("compression bomb");
  });
});

it("reads a web stream, with progress", async () => {
  const [file, progress] = [gzipSync(matrixFile), [] as number[]];
  const stream = new Blob([file]).stream();
  const { matrix } = await parseMatrixStream(stream, { onProgress: (read) => progress.push(read) });
  expect([rowsOf(matrix), progress.at(-1)]).toEqual([A, file.length]);
});
