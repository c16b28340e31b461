import { isCsr, type Matrix } from "@orthoblock/core";
import { FormatError } from "@orthoblock/io";
import { toDense } from "@orthoblock/sparse";
import { dataJson, dataPath, describeWithData } from "test-support";
import { expect, it } from "vitest";
import { readMatrix, readMatrixFile } from "../src/node.js";

type Value = number | [number, number];

interface Expected {
  file: string;
  error?: string;
  rows: number;
  cols: number;
  nonzeros?: number;
  rhs?: Expected;
  frobeniusNorm: number;
  sum: Value;
  samples: [number, number, Value][];
}

function expectMatch(A: Matrix, { rows, cols, nonzeros, frobeniusNorm, sum, samples }: Expected) {
  const sums = [sum].flat();
  const parts = sums.length;
  expect(A).toMatchObject({ rows, cols, field: parts === 2 ? "complex" : "real" });
  const values = [...A.data];
  const total = (terms: number[]) => terms.reduce((a, b) => a + b, 0);
  const isNonzero = (x: number, at: number) =>
    at % parts === 0 && (x !== 0 || values[at + parts - 1] !== 0);
  if (nonzeros !== undefined) expect(values.filter(isNonzero)).toHaveLength(nonzeros);

  // The bound for a sum of n terms taken in any order
  const tolerance = values.length * Number.EPSILON;
  const norm = Math.sqrt(total(values.map((x) => x * x)));
  expect(Math.abs(norm - frobeniusNorm)).toBeLessThanOrEqual(tolerance * frobeniusNorm);
  sums.forEach((expected, part) => {
    const terms = values.filter((_, at) => at % parts === part);
    const bound = tolerance * total(terms.map(Math.abs));
    expect(Math.abs(total(terms) - expected)).toBeLessThanOrEqual(bound);
  });

  const { data } = isCsr(A) ? toDense(A) : A;
  for (const [i, j, value] of samples) {
    const at = (i + j * rows) * parts;
    expect([...data.subarray(at, at + parts)]).toEqual([value].flat());
  }
}

describeWithData("public files of each format", () => {
  const files = dataJson("formats", "expected.json") as Expected[];

  it.each(files.filter(({ error }) => !error))("reads $file", async (expected) => {
    const { matrix, rhs } = await readMatrixFile(dataPath("formats", expected.file));
    expectMatch(matrix, expected);
    expect(rhs === undefined).toBe(expected.rhs === undefined);
    if (rhs && expected.rhs) expectMatch(rhs, expected.rhs);
  });

  it.each(files.filter(({ error }) => error))("refuses $file", async ({ file, error = "" }) => {
    const fault = await readMatrix(dataPath("formats", file)).catch((thrown) => thrown);
    expect(fault).toBeInstanceOf(FormatError);
    const facts = error.match(/^[^:]+|(line|row) \d+|\d+ \w+ declared, \d+ present/g) ?? [];
    for (const fact of [file, ...facts]) expect(fault.message).toContain(fact);
  });
});

describeWithData("matrices from public collections", () => {
  it.each(dataJson("matrices", "index.json") as Expected[])("reads $file", async (expected) => {
    expectMatch(await readMatrix(dataPath("matrices", expected.file)), expected);
  });
});
