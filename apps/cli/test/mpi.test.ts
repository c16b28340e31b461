import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { readMatrix } from "@orthoblock/io/node";
import { describeWithMpi, distance, mpirun } from "test-support";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { matrixMarket, useCommand } from "./command.js";

const command = useCommand();

// The bundle lies outside the workspace, and finds koffi here.
const WITH_KOFFI = fileURLToPath(new URL("../../../packages/mpi/node_modules", import.meta.url));
beforeEach(() => vi.stubEnv("NODE_PATH", WITH_KOFFI));
afterEach(() => vi.unstubAllEnvs());

/** @param line - The arguments, separated by blanks. A word that starts with @ is a file of the test. */
function onTwoRanks(line: string) {
  const words = line
    .split(" ")
    .map((word) => word.replace(/^@(.*)/, (_, name) => command.path(name)));
  const { status, stdout, stderr } = mpirun(2, [command.script(), ...words, "--mpi"]);
  return { status, stdout, stderr, lines: stderr.match(/^orthoblock: .*/gm) ?? [] };
}

/** Parsing fails if more than one rank prints. */
function resultsOf(line: string, expected = 0) {
  const { status, stdout, stderr, lines } = onTwoRanks(`${line} --json`);
  expect(status, stderr).toBe(expected);
  return { ...JSON.parse(stdout), lines };
}

async function expectSameMatrix(name: string, other: string, tolerance: number) {
  const [A, B] = await Promise.all([name, other].map((each) => readMatrix(command.path(each))));
  expect([A.rows, A.cols, A.field]).toEqual([B.rows, B.cols, B.field]);
  expect(distance(A.data, B.data)).toBeLessThan(tolerance);
}

const LOWER_TRIANGLE = "1 1 4\n2 1 -1\n2 2 4\n3 2 -1\n3 3 4\n4 3 -1\n4 4 4\n5 1 1\n5 5 4";
const SYMMETRIC = `%%MatrixMarket matrix coordinate real symmetric\n5 5 9\n${LOWER_TRIANGLE}\n`;

describeWithMpi("--mpi", () => {
  test("solve reads its rows of A, of a row b and of x0, and writes one x", () => {
    command.write("A.mtx", SYMMETRIC);
    command.write("b.mtx", matrixMarket([[7, 4, 6, 13, 21]]));
    command.write("x0.mtx", matrixMarket([[1], [0], [0], [2], [0]]));
    const results = resultsOf("solve @A.mtx --rhs @b.mtx --x0 @x0.mtx --out @x.csv");
    expect(results).toMatchObject({ converged: true, ranks: 2, lines: [] });
    const x = readFileSync(command.path("x.csv"), "utf8").trim().split("\n").map(Number);
    expect(distance(x, [1, 2, 3, 4, 5])).toBeLessThan(1e-10);
  });

  test("qr writes the Q and R of one process, and measures all rows", async () => {
    const line = "qr gallery:logscaled:rows=50,cols=4,kappa=1e2 --muscle cholqr";
    const alone = command.json(`${line} --q Q1.npy --r R1.mtx`);
    const results = resultsOf(`${line} --q @Q.npy --r @R.mtx`);
    expect(results).toMatchObject({ rows: 50, cols: 4, reductions: alone.reductions, ranks: 2 });
    expect(results.lossOfOrthogonality).toBeLessThan(1e-11);
    expect(results.residual).toBeLessThan(1e-15);
    await expectSameMatrix("Q.npy", "Q1.npy", 1e-11);
    await expectSameMatrix("R.mtx", "R1.mtx", 1e-12);
  });

  test("a solve that stops short still prints and writes, with status 1", async () => {
    const line = "solve gallery:laplacian:size=5 --max-iterations 2";
    const alone = command.json(`${line} --out x1.npy`, 1);
    const results = resultsOf(`${line} --out @x.npy`, 1);
    expect(results).toMatchObject({ converged: false, iterations: 2 });
    expect(results.relativeResidual).toBeCloseTo(alone.relativeResidual, 12);
    expect(results.lines).toHaveLength(2); // That b = A·ones, and why it stopped.
    await expectSameMatrix("x.npy", "x1.npy", 1e-13);
  });

  test("eigs writes whole complex eigenvectors", async () => {
    const rotation = [
      [1, 0, -2],
      [0, 0.5, 0],
      [2, 0, 1],
    ];
    command.write("A.mtx", matrixMarket(rotation));
    const { values } = resultsOf("eigs @A.mtx --count 2 --out @V.mtx");
    expect(distance(values.flat(), [1, 2, 1, -2])).toBeLessThan(1e-12);
    // For 1 + 2i the last entry is −i times the first.
    const [a, b, c, d, e, f] = (await readMatrix(command.path("V.mtx"))).data;
    expect(distance([c, d, e, f], [0, 0, b, -a])).toBeLessThan(1e-12);
    expect(Math.hypot(a, b)).toBeCloseTo(Math.SQRT1_2, 12);
  });

  test("lstsq fits a table", () => {
    command.write("table.csv", "t,y\n0,1\n1,3\n2,5\n");
    const { rows, coefficients } = resultsOf("lstsq @table.csv --response y --intercept");
    expect(rows).toBe(3);
    expect(coefficients.map(({ value }) => value)).toEqual(
      [1, 2].map((x) => expect.closeTo(x, 13)),
    );
  });

  test.each([
    ["a bad flag", "qr @A.mtx --musle tsqr", /rank 0: unknown option '--musle'/],
    [
      "a zero pivot on one rank",
      "solve @A.mtx --preconditioner ilu0 --out @x.npy",
      /rank 1: .*pivot/,
    ],
  ])("%s ends the job with one line and status 2", (_, line, message) => {
    command.write("A.mtx", SYMMETRIC.replace("5 5 4", "5 5 0").replace("5 1 1", "5 1 0"));
    const { status, stdout, lines } = onTwoRanks(line);
    expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
    expect(lines).toEqual([expect.stringMatching(message)]);
    expect(command.files()).toEqual(["A.mtx"]);
  });

  test.each([
    ["qr absent.mtx", /rank 0: .*absent.mtx/],
    ["qr -", /needs a file, not standard input/],
    ["methods", /methods runs in one process/],
  ])("without a launcher, %s is refused too", (line, message) => {
    const { status, stderr } = command.run(`${line} --mpi`);
    expect(status).toBe(2);
    expect(stderr).toMatch(message);
  });
});

test("without an MPI library, one line says what to install", () => {
  vi.stubEnv("ORTHOBLOCK_MPI_LIBRARY", "libabsent.so");
  expect(command.refusal("qr gallery:hilbert --mpi")).toContain("install Open MPI or MPICH");
});

test("without koffi only --mpi is refused", () => {
  vi.stubEnv("NODE_PATH", "");
  expect(command.refusal("qr gallery:hilbert --mpi")).toContain("npm install koffi");
  expect(command.json("qr gallery:hilbert:rows=3,cols=2").rows).toBe(3);
});
