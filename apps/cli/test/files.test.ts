import { spawnSync } from "node:child_process";
import { gzipSync } from "node:zlib";
import { readMatrix } from "@orthoblock/io/node";
import { beforeEach, describe, expect, it } from "vitest";
import { useCommand } from "./command.js";

const command = useCommand();
const closeTo = (value: number) => expect.closeTo(value, 7);

/** [2 0; 1 4], with b = (2, 9) inside. */
const SYSTEM =
  "title\n4 1 1 1 1\nRUA 2 2 3 0\n(3I1) (3I1) (3F2.0) (2F2.0)\nF   1\n134\n122\n2 1 4\n2 9\n";

it("reads standard input, gzipped or not, and only once", () => {
  const run = (input: Uint8Array | string, ...words: string[]) =>
    spawnSync(process.execPath, [command.script(), ...words], { input, encoding: "utf8" });
  expect(JSON.parse(run(gzipSync("1,2\n3,4\n5,6\n"), "qr", "-", "--json").stdout).rows).toBe(3);
  expect(run("1,2\n3,\n", "info", "-").stderr).toContain("standard input: line 2, column 2");
  expect(run("1", "solve", "-", "--rhs", "-").stderr).toContain("only once");
});

it.each(["solve", "lstsq"])("%s takes the right-hand side in the file", async (name) => {
  command.write("A.rua", SYSTEM);
  expect(command.run(`${name} A.rua --out x.csv`).stderr).toContain("right-hand side in the file");
  expect([...(await readMatrix(command.path("x.csv"))).data]).toEqual([1, 2].map(closeTo));
});

it("picks variables by name, and prefers --rhs to the file's own", async () => {
  const scalars = Object.entries({ K: 2, b: 4, f: 6 });
  command.write(
    "v.mat",
    scalars.map(([name, x]) => `# name: ${name}\n# type: scalar\n${x}\n`).join(""),
  );
  command.json("solve v.mat:K --rhs v.mat:f --out x.npz");
  expect([...(await readMatrix(command.path("x.npz"))).data]).toEqual([closeTo(3)]);
  command.write("A.rua", SYSTEM);
  command.write("b.txt", "4 6");
  command.json("solve A.rua --rhs b.txt --out x.npz");
  expect([...(await readMatrix(command.path("x.npz"))).data]).toEqual([2, 1].map(closeTo));
});

describe("lstsq on a table", () => {
  // price = 1 + 2·size − age
  const name = "a\u202e[2J\x9bge";
  beforeEach(() =>
    command.write("t.csv", `;size;Price;${name}\na;1;3;0\nb;2;4;1\nc;0,5;0;2\nd;4;8;1\n`),
  );

  it("takes the response by name, and labels the coefficients", () => {
    expect(command.json("lstsq t.csv --response price --intercept").coefficients).toEqual([
      { name: "(intercept)", value: closeTo(1) },
      { name: "size", value: closeTo(2) },
      { name, value: closeTo(-1) },
    ]);
    const { stdout } = command.run("lstsq t.csv --response 2 --intercept");
    expect(stdout).toMatch(/^column +coefficient\n\(intercept\) +1\nsize +2\na \[2J ge +-1\n/);
  });

  it("lists the columns for an unknown name", () => {
    expect(command.refusal("lstsq t.csv --response cost")).toContain('columns are "size", "Price"');
  });
});

it("settles an ambiguous table by a flag", () => {
  command.write("t.csv", "1.234;5\n");
  expect(command.refusal("info t.csv")).toContain("line 1, column 1");
  expect(command.json("info t.csv --decimal comma").largestEntry).toBe(1234);
});

describe("info", () => {
  it("shows the band, the diagonal, the scaling and the pattern", () => {
    command.write("A.csv", "4,0,-8\n0,0,0.5\n0,2,1\n");
    expect(command.json("info A.csv")).toMatchObject({
      ...{ symmetry: "unsymmetric", patternSymmetry: 2 / 3, zeroDiagonals: 1 },
      ...{ lowerBandwidth: 1, upperBandwidth: 2, zeroRows: 0, zeroColumns: 0 },
      ...{ smallestEntry: 0.5, largestEntry: 8, rowScaling: 16, columnScaling: 4 },
    });
    expect(command.run("info A.csv").stdout).toContain("│██  ██│\n│    ██│\n│  ████│");
  });

  it.each([
    ["symmetric", "complex symmetric\n2 2 1\n2 1 1 2"],
    ["hermitian", "complex hermitian\n2 2 1\n2 1 1 2"],
    ["skew-symmetric", "real skew-symmetric\n2 2 1\n2 1 1"],
    ["unsymmetric", "real general\n2 2 1\n2 1 1"],
  ])("finds a %s matrix", (symmetry, rest) => {
    command.write("A.mtx", `%%MatrixMarket matrix coordinate ${rest}`);
    expect(command.json("info A.mtx").symmetry).toBe(symmetry);
  });
});
