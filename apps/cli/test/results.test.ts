import { readFileSync } from "node:fs";
import { gaussian, helmholtz, logscaled } from "@orthoblock/gallery";
import { readMatrix } from "@orthoblock/io/node";
import { distance, factorizationError, orthogonalityError } from "test-support";
import { describe, expect, it } from "vitest";
import { matrixMarket, useCommand } from "./command.js";

const command = useCommand();
const read = (name) => readMatrix(command.path(name));
const expectKeys = (results, keys) =>
  expect(Object.keys(results)).toEqual(expect.arrayContaining(keys.split(" ")));

const QR_KEYS = "rows cols method lossOfOrthogonality residual reductions seconds";
const SOLVE_KEYS = "converged reason iterations relativeResidual reductions seconds";

describe("qr", () => {
  it("writes factors that are as accurate as it says", async () => {
    const results = command.json(
      "qr gallery:logscaled:rows=200,cols=8,kappa=1e14 --seed 3 --q Q.npy --r R.mtx",
    );
    expectKeys(results, QR_KEYS);
    expect(results).toMatchObject({ rows: 200, cols: 8 });
    const [Q, R] = [await read("Q.npy"), await read("R.mtx")];
    const { normwise } = factorizationError(logscaled(200, 8, 1e14, 3), Q, R);
    expect(
      Math.max(orthogonalityError(Q), normwise, results.lossOfOrthogonality, results.residual),
    ).toBeLessThan(1e-13);
  });

  it("reports the true loss of an unstable method", async () => {
    const results = command.json(
      "qr gallery:logscaled --skeleton BCGS-PIP --muscle cholqr --block-size 5 --backend js --threads 1 --q Q.npy",
    );
    expect(results).toMatchObject({ reductions: 4, backend: "js" });
    expect(results.lossOfOrthogonality).toBeGreaterThan(1e-8);
    expect(results.lossOfOrthogonality / orthogonalityError(await read("Q.npy"))).toBeCloseTo(1, 1);
  });

  it("follows --precision", () => {
    const { residual } = command.json("qr gallery:gaussian --precision float32");
    expect(residual).toBeGreaterThan(1e-9);
    expect(residual).toBeLessThan(1e-6);
  });

  it("prints plain lines, and no progress into a pipe", () => {
    command.write(
      "X.mtx",
      matrixMarket([
        [3, 1, 2],
        [4, 3, 1],
      ]),
    );
    const { status, stdout, stderr } = command.run("qr X.mtx --r R.csv");
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    expect(stdout).toMatch(/^rows +2\ncols +3\n.*^loss of orthogonality +[\d.e-]+$/ms);
    const R = readFileSync(command.path("R.csv"), "utf8").trim().split(/[,\n]/).map(Number);
    expect(distance(R, [5, 3, 2, 0, 1, -1])).toBeLessThan(1e-14);
  });

  it("exits with 1 on a breakdown, still prints, and keeps the older output", () => {
    command.write("Q.csv", "older");
    const { status, stdout, stderr } = command.run(
      "qr gallery:laeuchli --muscle cholqr --q Q.csv --r R.csv --json",
    );
    expect(status).toBe(1);
    expectKeys(JSON.parse(stdout), QR_KEYS);
    expect(stderr).toMatch(/^orthoblock: cholqr broke down at column 2 [^\n]+\n$/);
    expect(command.files()).toEqual(["Q.csv"]);
    expect(readFileSync(command.path("Q.csv"), "utf8")).toBe("older");
  });
});

describe("lstsq", () => {
  it("reports the rank and writes the shortest x, for a b that is a row", async () => {
    command.write(
      "A.mtx",
      matrixMarket([
        [1, 1],
        [1, 1],
        [0, 0],
      ]),
    );
    command.write("b.mtx", matrixMarket([[2, 2, 3]]));
    expect(command.json("lstsq A.mtx --rhs b.mtx --out x.npy")).toMatchObject({
      rank: 1,
      residualNorm: expect.closeTo(3, 13),
    });
    expect(distance((await read("x.npy")).data, [1, 1])).toBeLessThan(1e-14);
  });

  it.each([
    ["gaussian:rows=9,cols=2", [1, 1]],
    ["helmholtz:size=2,dimensions=1", [1, 0, 1, 0]],
  ])("takes b = A·ones for %s, and says so", async (name, x) => {
    expect(command.run(`lstsq gallery:${name} --out x.mtx`).stderr).toBe(
      "orthoblock: no --rhs given, so b = A·ones\n",
    );
    expect(distance((await read("x.mtx")).data, x)).toBeLessThan(1e-14);
  });
});

describe("solve", () => {
  it("exits with 0 when it converges", () => {
    const results = command.json("solve gallery:laplacian:size=8");
    expectKeys(results, SOLVE_KEYS);
    expect(results.converged).toBe(true);
  });

  it("exits with 1 when it does not, and still prints and writes", async () => {
    const results = command.json(
      "solve gallery:laplacian --method gmres --max-iterations 3 --out x.npy",
      1,
    );
    expectKeys(results, SOLVE_KEYS);
    expect(results).toMatchObject({ converged: false, iterations: 3 });
    expect((await read("x.npy")).rows).toBe(1024);
  });
});

describe("info and convert", () => {
  it("count no stored zero", () => {
    command.write(
      "A.mtx",
      "%%MatrixMarket matrix coordinate complex general\n2 3 3\n1 1 0 1\n2 2 0 0\n2 3 4 0\n",
    );
    expect(command.json("info A.mtx")).toMatchObject({
      rows: 2,
      cols: 3,
      nonzeros: 2,
      field: "complex",
    });
  });

  it("keep every bit, also when a file is converted onto itself", async () => {
    expect(command.json("convert gallery:gaussian:rows=5,cols=3 X.mtx.gz --seed 9")).toMatchObject({
      rows: 5,
      cols: 3,
      nonzeros: 15,
      field: "real",
    });
    command.json("convert X.mtx.gz X.mtx.gz");
    expect((await read("X.mtx.gz")).data).toEqual(gaussian(5, 3, 9).data);
    command.json("convert gallery:helmholtz:size=3 A.mtx");
    expect(await read("A.mtx")).toEqual(helmholtz(3));
  });
});

describe("methods", () => {
  it("lists ids and aliases", () => {
    const lists = command.json("methods");
    for (const kind of ["muscles", "skeletons", "sketches", "solvers", "preconditioners"]) {
      expect(lists[kind]).toEqual(
        lists[kind].map(() =>
          expect.objectContaining({
            id: expect.stringMatching(/^[a-z0-9.-]+$/),
            aliases: expect.any(Array),
          }),
        ),
      );
    }
    expect(lists.skeletons.find(({ id }) => id === "bcgs-iro").aliases).toContain("BCGSI+");
  });

  it("shows the gallery with its defaults", () => {
    expect(command.run("methods").stdout).toMatch(/^hilbert .* rows=1000,cols=20$/m);
  });
});

describe("help", () => {
  it("shows examples for every command, and goes to standard output", () => {
    const overview = command.run("--help");
    expect([overview.status, overview.stderr]).toEqual([0, ""]);
    const names = [...overview.stdout.matchAll(/^ {2}(\w+) \[options\]/gm)].map(([, name]) => name);
    expect(names).toEqual(
      expect.arrayContaining(["qr", "lstsq", "solve", "info", "convert", "methods"]),
    );
    for (const name of names) {
      const { status, stdout } = command.run(`${name} --help`);
      expect(status).toBe(0);
      for (const text of [
        "--backend",
        "--threads",
        "--seed",
        "--json",
        `Examples:\n  orthoblock ${name}`,
      ]) {
        expect(stdout).toContain(text);
      }
    }
  });

  it("goes to standard error, with status 2, when no command is given", () => {
    expect(command.run("")).toMatchObject({
      status: 2,
      stdout: "",
      stderr: expect.stringContaining("Usage:"),
    });
  });
});
