import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { generate } from "@orthoblock/gallery";
import { readMatrix } from "@orthoblock/io/node";
import { lossOfOrthogonality } from "@orthoblock/stability";
import { qr } from "orthoblock";
import { describe, expect, it, onTestFinished } from "vitest";
import { jobs } from "../src/jobs/catalogue.js";
import { SOLVERS } from "../src/settings/choices.js";
import { DEFAULTS } from "../src/settings/settings.js";
import { isSameRequest, requestsOf } from "../src/state/requests.js";
import { codeOf } from "../src/views/code.js";

const alone = (skeleton, muscle, more = {}) => ({
  ...DEFAULTS,
  ...{ skeleton, muscle, skeletons: [skeleton], muscles: [muscle] },
  ...more,
});

const run = (name, settings) =>
  [...jobs[name](requestsOf(settings, undefined)[name])].map(({ value }) => value);

describe("the picture", () => {
  it("shows where classical Gram-Schmidt fails on Läuchli's matrix", () => {
    // By hand: q₁ᵀq₂ = −η/√2, q₁ᵀq₃ = −η/√2 and q₂ᵀq₃ = 1/2.
    const matrix = "laeuchli:rows=4,cols=3,eta=1e-10";
    const [{ size, entries }] = run("picture", alone("none", "cgs", { matrix }));
    expect(size).toBe(3);
    expect(entries[5]).toBeCloseTo(0.5, 10);
    expect(entries[1] * 1e10).toBeCloseTo(Math.SQRT1_2, 4);
    expect(entries[0]).toBeLessThan(1e-15);
  });

  it.each([
    ["bmgs", "houseqr", {}],
    ["rbgs", "rcholqr", {}],
    ["bcgs", "mgs", { precision: "double-double" }],
    ["bcgs", "mgs", { precision: "float16", matrix: "logscaled:rows=40,cols=8,kappa=30" }],
    ["none", "mgs", { precision: "float32", matrix: "fourier-rotated:size=12" }],
  ])("of %s∘%s has the norm that its cell shows, %j", (skeleton, muscle, more) => {
    const settings = alone(skeleton, muscle, more);
    const [[cell], [picture]] = [run("heatMap", settings), run("picture", settings)];
    const frobenius = Math.hypot(...picture.entries);
    expect(frobenius / cell.lossOfOrthogonality).toBeGreaterThan(0.99);
    expect(frobenius / cell.lossOfOrthogonality).toBeLessThan(Math.sqrt(picture.size));
    expect(picture.sketched).toBe(skeleton === "rbgs");
  });

  it("ends at a breakdown", () => {
    const settings = alone("none", "cholqr", { matrix: "laeuchli:rows=9,cols=8" });
    expect(run("heatMap", settings)[0]).toMatchObject({ status: "breakdown", column: 1 });
    expect(run("picture", settings)[0].size).toBe(1);
  });
});

describe("the code of a cell", () => {
  function execute(code) {
    const body = code.replace(/^import .*$/gm, "").replace("const { Q, R } =", "return");
    const make = new Function("generate", "readMatrix", "qr", `return (async () => {${body}})()`);
    return make(generate, readMatrix, qr);
  }

  it.each([
    alone("bmgs", "houseqr", { blockSize: 3 }),
    alone("none", "mgs", { precision: "float32", matrix: "logscaled:rows=50,cols=9,kappa=1e4" }),
  ])("gives that cell's result (%#)", async (settings) => {
    const [[cell], { Q, reductions }] = [run("heatMap", settings), await execute(codeOf(settings))];
    expect(reductions).toBe(cell.reductions);
    expect(Math.abs(Math.log10(lossOfOrthogonality(Q) / cell.lossOfOrthogonality))).toBeLessThan(
      1.5,
    );
  });

  it("quotes a file's name", async () => {
    const folder = mkdtempSync(join(tmpdir(), "lab-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const file = join(folder, 'a"); b.csv');
    writeFileSync(file, "3,0\n4,0\n0,2\n");
    const { R } = await execute(codeOf(alone("none", "mgs", { matrix: "file", file })));
    expect([...R.data]).toEqual([5, 0, 0, 2].map((entry) => expect.closeTo(entry, 14)));
  });
});

describe("the convergence curves", () => {
  const system = "laplacian:size=4";

  it.each(SOLVERS.map(({ id }) => id))("of %s fall", (solver) => {
    const [{ points }] = run("convergence", alone("bcgs-iro", "houseqr", { solver, system }));
    expect(points[0].relativeResidual).toBeCloseTo(1);
    expect(points.at(-1).estimate).toBeLessThan(1e-6);
  });

  it("go on past a pair that the solver refuses", () => {
    const skeletons = ["none", "bcgs-ro", "bmgs"];
    const curves = run("convergence", { ...DEFAULTS, skeletons, system });
    expect(curves.map(({ points }) => points.length > 0)).toEqual([false, false, true]);
    expect(curves[0].refusal).toBe("a solver needs a skeleton");
    expect(curves[1].refusal).toContain("bcgs-ro");
  });
});

it("refuses a gallery matrix past the limits without making it", () => {
  expect(() => run("heatMap", { ...DEFAULTS, matrix: "logscaled:rows=1e9,cols=9" })).toThrow(
    "logscaled is 1000000000×9, but the heat map takes at most 2000000 entries",
  );
  expect(() => run("convergence", { ...DEFAULTS, system: "unstructured-mesh:size=900" })).toThrow(
    "the solvers take at most 100000 unknowns",
  );
});

it.each([
  ["1,2,3\n4,5,6\n", "X is 2×3, but the heat map takes at least as many rows as columns, and the"],
  ["%%MatrixMarket matrix coordinate real general\n2000000000 9 0\n", "it has 2000000000 rows"],
  [new Uint8Array(2 ** 26 + 2 ** 20), "X has 65 MiB, and the lab takes at most 64 MiB"],
])("refuses a file that is of no use (%#)", async (content, message) => {
  await expect(jobs.readFile(new File([content], "X")).next()).rejects.toThrow(message);
});

it("reruns only the jobs that a change bears on", () => {
  const changed = (a, b) => Object.keys(a).filter((name) => !isSameRequest(a[name], b[name]));
  const after = (change) => changed(requestsOf(DEFAULTS), requestsOf({ ...DEFAULTS, ...change }));
  expect(after({ measure: "residual" })).toEqual([]);
  expect(after({ skeleton: "bcgs" })).toEqual(["picture"]);
  expect(after({ muscle: "mgs" })).toEqual(["picture", "kappa", "convergence"]);
  expect(after({ restart: 5 })).toEqual(["convergence"]);

  const settings = { ...DEFAULTS, matrix: "file", file: "X" };
  const [first, second] = [0, 1].map(() => requestsOf(settings, { name: "X", contents: {} }));
  expect(changed(first, second)).toEqual(["heatMap", "picture"]);
});
