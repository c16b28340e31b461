import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { logscaled } from "@orthoblock/gallery";
import { lossOfOrthogonality } from "@orthoblock/stability";
import { parse } from "csv-parse/sync";
import { qr } from "orthoblock";
import { describe, expect, it } from "vitest";
import { matrixMarket, useCommand } from "./command.js";

const command = useCommand();
const read = (name) => readFileSync(command.path(name), "utf8");
const spawn = (words, env = {}) =>
  spawnSync(process.execPath, [command.script(), ...words], {
    cwd: command.path("."),
    encoding: "utf8",
    env: { ...process.env, NO_COLOR: "", FORCE_COLOR: "0", ...env },
  });
const count = (text, part) => text.split(part).length - 1;
const distinct = (cells, key) => new Set(cells.map((cell) => cell[key])).size;

describe("heatmap", () => {
  it("gives the numbers of qr, and draws every cell in every format", () => {
    const outs = ["svg", "png", "html", "csv", "json", "vl.json"].map((end) => `--out m.${end}`);
    const line = `heatmap gallery:logscaled:rows=60,cols=12,kappa=1e10 --block-size 5 --backend wasm`;
    const results = command.json(`${line} ${outs.join(" ")}`);
    const { cells, kappa } = results;
    expect(kappa / 1e10).toBeCloseTo(1, 2);
    expect([distinct(cells, "skeleton"), distinct(cells, "muscle"), cells.length]).toEqual([
      9, 9, 81,
    ]);
    const cellOf = (skeleton) => cells.find((c) => c.skeleton === skeleton && c.muscle === "mgs");
    const { Q } = qr(logscaled(60, 12, 1e10), {
      skeleton: "bmgs",
      muscle: "mgs",
      blockSize: 5,
      backend: "wasm",
    });
    expect(cellOf("bmgs").lossOfOrthogonality / lossOfOrthogonality(Q)).toBeCloseTo(1, 3);
    expect(cellOf("bcgs-pip").status).toBe("breakdown");

    const svg = read("m.svg");
    const breakdowns = cells.filter(({ status }) => status === "breakdown").length;
    expect(count(svg, ">×</text>")).toBe(2 * breakdowns);
    expect(count(svg, 'aria-roledescription="rect mark"')).toBe(2 * 81);
    expect(svg).toContain("bcgs-pip∘mgs: breakdown");
    const png = readFileSync(command.path("m.png"));
    expect(png.toString("latin1", 1, 4)).toBe("PNG");
    expect(png.readUInt32BE(16)).toBe(2 * Number(/width="(\d+)"/.exec(svg)[1]));
    expect(read("m.html")).toContain(svg);
    expect(read("m.html")).not.toMatch(/<script|src=|href="(?!data:)/);
    expect(JSON.parse(read("m.json"))).toEqual({ ...results, version: 1 });
    expect(JSON.parse(read("m.vl.json")).$schema).toContain("vega-lite");
    const rows = parse(read("m.csv"), { columns: true, cast: true });
    expect(rows.map((row) => row.residual)).toEqual(cells.map((cell) => cell.residual ?? ""));
  });

  it("keeps a file's name as text", () => {
    const name = '=1+<b onload="x">&\u0001,.mtx';
    command.write(
      name,
      matrixMarket([
        [1, 3],
        [2, 0],
        [2, 3],
      ]),
    );
    const outs = ["svg", "html", "csv"].flatMap((end) => ["--out", `m.${end}`]);
    const { status, stderr } = spawn(["heatmap", name, "--muscles", "mgs", ...outs]);
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    expect(read("m.svg")).toContain('&lt;b onload="x"&gt;&amp;\ufffd');
    expect(read("m.svg")).not.toContain("\u0001");
    expect(read("m.html")).not.toContain("<b ");
    expect(parse(read("m.csv"), { columns: true })[0].matrix).toBe(`'${name}`);
  });

  it("prints a table without an output file, in colour where it may", () => {
    const words = [
      "heatmap",
      "gallery:laeuchli",
      "--skeleton",
      "none,BCGSI+",
      "--muscle",
      "cholqr,tsqr",
    ];
    const plain = spawn(words).stdout;
    expect(plain).toMatch(/^ +cholqr +tsqr\nnone +× +\de-1[56]\nbcgs-iro +× +\de-1[56]$/m);
    expect(spawn(words, { FORCE_COLOR: "1" }).stdout).toMatch(/\[48;[25];[\d;]+m\S+ +× /);
    expect(spawn(words, { FORCE_COLOR: "3", NO_COLOR: "1" }).stdout).toBe(plain);
  });

  it("gives the same cells on one core and on several", () => {
    // Emulated arithmetic makes it long enough for the workers to take part.
    const line =
      "heatmap gallery:logscaled:rows=300,cols=12 --precision double-double --skeletons bcgs,bmgs,bcgs-pip,bcgs-iro";
    const { cells } = command.json(`${line} --threads 1`);
    expect(command.json(`${line} --threads 2`).cells).toEqual(cells);
    expect(cells.at(-1).lossOfOrthogonality).toBeLessThan(1e-30);
  });
});

describe("kappa", () => {
  it("runs six skeletons by six muscles on three families by default", () => {
    const { cells } = command.json("kappa --rows 20 --cols 8 --points 2 --out k.svg");
    expect(["skeleton", "muscle", "family"].map((key) => distinct(cells, key))).toEqual([6, 6, 3]);
    const svg = read("k.svg");
    expect([count(svg, ">uκ</text>"), count(svg, ">uκ²</text>")]).toEqual([18, 18]);
    const breakdowns = cells.filter(({ status }) => status === "breakdown").length;
    expect(breakdowns).toBeGreaterThan(0);
    expect(count(svg, ">×</text>")).toBe(breakdowns);
  });

  it("shows MGS on the line uκ of its precision", () => {
    const line =
      "kappa --family standard --skeletons none --muscles mgs --precision float32 --points 4";
    const { cells } = command.json(line);
    expect(cells).toHaveLength(4);
    for (const { kappa, lossOfOrthogonality } of cells) {
      expect(Math.abs(Math.log10(lossOfOrthogonality / (2 ** -24 * kappa)))).toBeLessThan(1.5);
    }
    expect(command.run(line).stdout).toMatch(/ 6e1 +3e3 +2e5 +\de[67]\nmgs /);
  });
});

describe("the solvers", () => {
  const system = "gallery:convection-diffusion:size=12,dimensions=2";

  it("solve --plot leaves the results as they are, and marks a solve that fell short", () => {
    const line = `solve ${system} --method gmres --max-iterations 7`;
    const plain = command.json(line, 1);
    const plotted = command.json(`${line} --plot p.svg --plot p.json --out x.npy`, 1);
    expect({ ...plotted, seconds: 0 }).toEqual({ ...plain, seconds: 0 });
    expect(command.files()).toEqual(["p.json", "p.svg", "x.npy"]);
    const { points } = JSON.parse(read("p.json"));
    expect(points.map(({ iteration }) => iteration)).toEqual([0, 1, 2, 3, 4, 5, 6, 7]);
    expect(points[7].relativeResidual / plain.relativeResidual).toBeCloseTo(1, 9);
    expect(count(read("p.svg"), ">×</text>")).toBe(3);
  });

  it("compare runs each with the shared flags and its own", () => {
    const own = "gmres --skeleton bmgs --restart 5";
    const { status, stdout, stderr } = spawn([
      ...["compare", system, "--rtol", "1e-4", "--methods", "gmres,s-step", "--method", own],
      ...["--latency", "2", "--out", "c.svg", "--json"],
    ]);
    expect(status, stderr).toBe(0);
    const { solvers } = JSON.parse(stdout);
    expect(solvers.map(({ method }) => method)).toEqual(["gmres", "s-step", own]);
    const { iterations, reductions } = command.json(`solve ${system} --rtol 1e-4 --method ${own}`);
    expect(solvers[2]).toMatchObject({ converged: true, iterations, reductions });
    expect(solvers[2].secondsWithLatency).toBe(solvers[2].seconds + 2 * reductions);
    expect(read("c.svg")).toContain(`>${own}</text>`); // The legend.
  });

  it("compare fails only if no solver converges", () => {
    const { status, stdout } = command.run(`compare ${system} --max-iterations 2`);
    expect([status, count(stdout, "iteration-limit")]).toEqual([1, 5]);
  });
});

describe("advise", () => {
  const line =
    "advise gallery:logscaled:rows=80,cols=8,kappa=1e4 --skeletons none --muscles houseqr,cholqr2,cholqr";

  // At this latency the reductions decide, and the clock does not.
  it.each([
    ["1e-3", "cholqr"],
    ["1e-13", "cholqr-ro"],
  ])("names the fastest method that reaches %s, and its call", (accuracy, method) => {
    const { best } = command.json(`${line} --backend wasm --latency 1000 --accuracy ${accuracy}`);
    expect(best).toMatchObject({ method, code: `qr(X, { muscle: "${method}", backend: "wasm" })` });
    const { Q } = new Function("qr", "X", `return ${best.code}`)(qr, logscaled(80, 8, 1e4));
    expect(lossOfOrthogonality(Q)).toBe(best.lossOfOrthogonality);
  });

  it("lists the nearest methods if none will do, and draws breakdowns", () => {
    const { status, stdout } = command.run(
      `${line.replace("1e4", "1e13")} --accuracy 1e-20 --out a.svg`,
    );
    expect(status).toBe(1);
    expect(stdout).toMatch(/^0 of 3 methods reach 1.00e-20.\n\nmethod .*\nhouseqr .*\n$/);
    expect(count(read("a.svg"), ">× breakdown</text>")).toBe(2);
  });
});

it.each([
  ["heatmap missing.mtx --out m.pdf", "unknown extension for a plot"],
  ["heatmap missing.mtx --out none/m.svg", "its folder does not exist"],
  ["heatmap missing.mtx --muscles mgs,chol-qr", 'did you mean "cholqr"'],
  ["heatmap gallery:gaussian:rows=2,cols=3 --out m.svg", "as many rows as columns"],
  ["kappa --rows 10", "need 40 rows, got 10"],
  ["solve missing.mtx --out x.csv --plot x.csv", "two outputs would go to this file"],
  ["compare missing.mtx --methods gmres,,s-step", "ids with commas"],
  ["compare missing.mtx --methods s-step,gmres --step 5", "step must be 1"],
])("refuses %s, and writes nothing", (line, cause) => {
  expect(command.refusal(line)).toContain(cause);
  expect(command.files()).toEqual([]);
});
