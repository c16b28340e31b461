import { convectionDiffusion, multiply, ones } from "@orthoblock/gallery";
import { readMatrix } from "@orthoblock/io/node";
import { methods, solve } from "orthoblock";
import { describe, expect, it } from "vitest";
import { matrixMarket, useCommand } from "./command.js";

const command = useCommand();
const kebabCase = (name) => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

describe("the flags of solve", () => {
  const A = convectionDiffusion(6, 2, 0.5);
  const dense = Array.from({ length: 36 }, (_, i) => {
    const row = Array(36).fill(0);
    for (let k = A.indptr[i]; k < A.indptr[i + 1]; k++) row[A.indices[k]] = A.data[k];
    return row;
  });

  it("offer every solver, and every option that one takes", () => {
    const words = command.run("solve --help").stdout.split(/[\s,]+/);
    // One is an older name, and --plot sets the other.
    const unlisted = ["basis", "trace"];
    const flags = methods.solvers.flatMap(({ takes = [] }) =>
      takes.filter((name) => !unlisted.includes(name)).map((name) => `--${kebabCase(name)}`),
    );
    expect(words).toEqual(
      expect.arrayContaining([...methods.solvers.map(({ id }) => id), ...flags]),
    );
  });

  it("stand under the methods that take them", () => {
    const groups = command.run("solve --help").stdout.split("\n\n");
    const groupOf = (flag) => groups.find((group) => group.includes(`\n  ${flag} `));
    expect(groupOf("--polynomial")).toMatch(/^Steps \(s-step/);
    expect(groupOf("--search-basis")).toMatch(/^Search basis \(simpler/);
    expect(groupOf("--rtol")).toMatch(/^Stopping/);
  });

  it("leave the tolerance to the precision, and still take --basis", () => {
    for (const flags of ["--precision float32", "--method s-step --basis newton"]) {
      const { stdout } = command.run(`solve gallery:laplacian:size=8 --json ${flags}`);
      expect(JSON.parse(stdout).converged).toBe(true);
    }
  });

  it.each([
    {
      method: "gmres",
      skeleton: "bmgs-cwy",
      pipelineDepth: 2,
      restart: 7,
      restartResidual: "implicit",
    },
    { method: "fgmres", innerIterations: 4, innerRtol: 0.2, lendWorkspace: true, restart: 3 },
    {
      method: "mixed",
      stop: "backward-error",
      rtol: 1e-15,
      normOfA: 8,
      normOfB: 0,
      restartStrategy: "drop",
      restartTolerance: 1e-3,
    },
    {
      method: "refinement",
      cyclePrecision: ["float32", "float64"],
      restart: 9,
      residualPrecision: "double-double",
    },
    { method: "lean", preconditioner: "banded-lu", side: "split", restart: 4, rtol: 0, atol: 1e-4 },
    {
      method: "simpler",
      basis: "residual",
      preconditioner: "jacobi",
      preconditionerPrecision: "float32",
    },
    { method: "deflated", restart: 8, keptVectors: 3, paigeMeasure: true },
  ])("give what the options give, for $method", async (options) => {
    const flags = Object.entries(options).map(
      ([name, value]) => `--${kebabCase(name)} ${value === true ? "" : value}`,
    );
    const b = multiply(A, ones(36));
    command.write("A.mtx", matrixMarket(dense));
    const printed = command.json(`solve A.mtx --out x.npy ${flags.join(" ")}`);
    const { x, iterations, reductions, backwardError } = solve(dense, b, options);
    expect(printed).toMatchObject({ converged: true, iterations, reductions, backwardError });
    expect((await readMatrix(command.path("x.npy"))).data).toEqual(x);
  });
});

describe("solve", () => {
  const write = (matrices) => {
    for (const [name, rows] of Object.entries(matrices))
      command.write(`${name}.mtx`, matrixMarket(rows));
  };

  it("takes several right-hand sides and their guesses", async () => {
    // biome-ignore format: small matrices read best on one line.
    write({ A: [[4, 1], [2, 5]], B: [[6, 4], [12, 2]], X: [[0, 1], [0, 0]] });
    const printed = command.json("solve A.mtx --rhs B.mtx --x0 X.mtx --method block --out x.npy");
    expect(printed).toMatchObject({ rightHandSides: 2, converged: true, method: "block-gmres" });
    const { data } = await readMatrix(command.path("x.npy"));
    expect([...data]).toEqual([expect.closeTo(1, 12), expect.closeTo(2, 12), 1, 0]);
  });

  it.each(["natural", "rcm", "k-way"])("takes powers %s, which need a sparse matrix", (powers) => {
    const flags = `--method s-step --powers ${powers}`;
    expect(command.json(`solve gallery:laplacian:size=8 ${flags}`).converged).toBe(true);
    const { status, stderr } = command.run(`solve gallery:gaussian:rows=9,cols=9 ${flags}`);
    expect([status, stderr]).toEqual([2, expect.stringContaining("needs a sparse A")]);
  });

  it("says when float32 cannot make progress", () => {
    // biome-ignore format: small matrices read best on one line.
    write({ A: [[1, 1], [1, 1.000000001]], b: [[1], [0]] });
    const { status, stdout, stderr } = command.run("solve A.mtx --rhs b.mtx --method mixed --json");
    expect([status, JSON.parse(stdout).limitedBy]).toEqual([1, "float32"]);
    expect(stderr).toMatch(/float32 cannot make progress.*gmres/);
  });
});
