import { readFileSync } from "node:fs";
import { papers } from "@orthoblock/core";
import { logscaled } from "@orthoblock/gallery";
import { conditionNumber } from "@orthoblock/stability";
import { parse } from "csv-parse/sync";
import { qr } from "orthoblock";
import { describe, expect, it } from "vitest";
import { catalogue } from "../src/reproduce/catalogue.js";
import {
  bounded,
  brief,
  fails,
  grows,
  judge,
  keeps,
  largest,
  only,
  ratio,
} from "../src/reproduce/claims.js";
import { basisCondition } from "../src/reproduce/experiments/basis-condition.js";
import { reportPage } from "../src/reproduce/page.js";
import { resultOf } from "../src/reproduce/run.js";
import { summary } from "../src/reproduce/wording.js";
import { useCommand } from "./command.js";

const u = 2 ** -53;
const curve = (method, power) =>
  [1e2, 1e4, 1e6].map((kappa) => ({
    ...{ method, matrix: "made up", rows: 20, cols: 4, kappa },
    lossOfOrthogonality: 3 * u * kappa ** power,
  }));
const broken = { method: "broken", rows: 20, cols: 4, kappa: 1e4, status: "breakdown" };
const points = [...curve("flat", 0), ...curve("linear", 1), ...curve("square", 2), broken];
const of = (...method) => ({ method });

describe("claims", () => {
  it.each([
    [keeps("", of("flat")), 3 * u, true],
    [keeps("", of("flat", "linear")), 3e6 * u, false],
    [keeps("", { ...of("linear"), kappa: [1, 1e3] }), 3e2 * u, true],
    [keeps("", of("flat", "broken")), Infinity, false],
    [fails("", of("broken")), Infinity, true],
    [fails("", of("broken", "square")), 3e4 * u, false],
    [grows("", "square", 2, 1e7), 2, true],
    [grows("", "linear", 2, 1e7), 1, false],
    [bounded("", 1, of("flat", "linear")), 3, true],
    [bounded("", 1, of("square")), 3e6, false],
  ])("are judged from the points: %#", (claim, expected, agrees) => {
    const verdict = judge(claim, points);
    expect(verdict.value.toPrecision(8)).toBe(expected.toPrecision(8));
    expect(verdict.agrees).toBe(agrees);
  });

  it("do not agree by the ratio of two breakdowns", () => {
    const loss = only("lossOfOrthogonality", of("broken"));
    expect(judge({ says: "", reading: ratio(loss, loss), atMost: 10 }, points).agrees).toBe(false);
  });

  it("cannot hold of a method that did not run", () => {
    expect(() => judge(keeps("", of("flat", "absent")), points)).toThrow(/flat, absent/);
    expect(() => largest("reductions", of("flat")).of(points)).toThrow(/no global reductions/);
    expect(() => only("lossOfOrthogonality", of("flat")).of(points)).toThrow(/3 were found/);
  });

  it("write numbers briefly", () => {
    const numbers = [0, 0.01, 100, 1.001, 3.056e4, 1e-13, 1.5e-10, 1e20];
    expect(numbers.map(brief).join(" ")).toBe("0 0.01 100 1.001 30560 1e-13 1.5e-10 1e20");
  });
});

it("a claim that differs is marked in the page and named in the summary", async () => {
  const claims = [keeps("Flat is flat.", of("flat")), keeps("<b>So is this.", of("square"))];
  const experiment = { setup: "nothing", runs: [], draw: () => [] };
  const figure = { number: "Figure 7", shows: "Lines.", size: [200, 4], experiment, claims };
  const results = [{ id: "me-2000", citation: "Me, 2000", figures: [resultOf(figure, points)] }];
  expect(summary(results).split("\n")).toEqual([
    "me-2000: 1 of 2 claims agree",
    "  Figure 7 differs: <b>So is this.",
    "    largest loss of orthogonality (square): 3.33e-4, expected ≤ 1e-13",
  ]);
  const page = await reportPage(results, 0);
  expect(page).toContain('<tr class="agrees"><td>Flat is flat.');
  expect(page).toContain('<tr class="differs"><td>&#60;b&#62;So is this.');
  expect(page).toContain("Scaled down from 200×4 to 20×4.");
  expect(page).toMatch(/href="#(me-2000-figure-7)".*id="\1"/s);
});

describe("the catalogue", () => {
  const settings = { seed: 0, threads: 1 };
  const pointsOf = ({ runs }) => runs.flatMap((run) => run(settings));

  it("has each paper once, under an id of its own", () => {
    const { blockStab, ...all } = papers;
    expect(catalogue.map(({ citation }) => citation).sort()).toEqual(Object.values(all).sort());
    expect(new Set(catalogue.map(({ id }) => id)).size).toBe(catalogue.length);
  });

  // The whole report takes over a minute, so these stand for their kinds of experiment.
  it.each(["yamazaki-2014", "yamazaki-2024", "boman-2014"])("%s is drawn, and agrees", (id) => {
    const [figure] = catalogue.find((paper) => paper.id === id).figures;
    const { verdicts, draw } = resultOf(figure, pointsOf(figure.experiment));
    expect(verdicts.map(({ agrees }) => agrees)).toEqual(figure.claims.map(() => true));
    expect(JSON.stringify(draw())).toMatch(/"value":\d/);
  });

  it("measures κ of the first columns of a float32 basis, and of their sketch", () => {
    const measured = pointsOf(
      basisCondition({
        ...{ matrix: "logscaled:rows=200,cols=12,kappa=1e6", columns: [8, 12], sketchSize: 60 },
        deterministic: { cgs: { muscle: "cgs" } },
        randomized: { rhqr: { muscle: "rhqr" } },
        quantities: ["condition", "sketchCondition"],
      }),
    );
    const { Q } = qr(logscaled(200, 12, 1e6), { muscle: "cgs", precision: "float32" });
    for (const { columns: cols, condition } of measured.slice(0, 2)) {
      const first = { rows: 200, cols, data: Float64Array.from(Q.data.subarray(0, 200 * cols)) };
      expect(condition / conditionNumber(first)).toBeCloseTo(1, 2);
    }
    expect(measured[1].condition).toBeGreaterThan(10);
    expect(measured[3].condition).toBeGreaterThan(1.1);
    expect(measured[3].sketchCondition).toBeCloseTo(1, 4);
  });

  it("is right that the heat maps' row of bcgs-sror repeats one result", () => {
    const cells = catalogue[0].figures[0].experiment.runs[2](settings);
    expect(cells.map(({ skeleton }) => skeleton)).toEqual(Array(12).fill("bcgs-sror"));
    expect(new Set(cells.map((cell) => cell.lossOfOrthogonality)).size).toBe(1);
  });
});

describe("reproduce", () => {
  const command = useCommand();
  const read = (name) => readFileSync(command.path(name), "utf8");

  it("writes the chosen papers as a page, as JSON and as CSV", () => {
    const outputs = "--out r.html --out r.json --out r.csv";
    const ids = ["ballard-2015", "hoffmann-1989", "ernstbrunner-2019"];
    const data = command.json(`reproduce --papers ${ids} ${outputs}`);
    expect(JSON.parse(read("r.json"))).toEqual(data);
    expect(data).toMatchObject({ version: 1, papers: ids.map((id) => ({ id })) });
    const steps = data.papers[2].figures[0].points.map(({ step }) => step);
    expect(steps).toEqual([5, 10, 15, 20, 30].flatMap((step) => [step, step, step]));
    const [{ points: measured, verdicts }] = data.papers[0].figures;
    expect(verdicts.map(({ agrees }) => agrees)).toEqual([true, true]);
    const losses = measured.map((point) => point.lossOfOrthogonality);
    expect(verdicts[1].value).toBe(Math.max(...losses));
    const rows = parse(read("r.csv"), { columns: true }).filter(({ paper }) => paper === ids[0]);
    expect(rows.map((row) => Number(row.lossOfOrthogonality))).toEqual(losses);

    const page = read("r.html");
    for (const text of [papers.reconstruction, "Figure 4", "<svg"]) expect(page).toContain(text);
    expect(page).toMatch(/Hoffmann, Iterative[^\n]*no figures/);
    expect(page).not.toMatch(/<script|src=|href="(?!#|data:)/);
  });

  it.each([
    ["--papers carson-2021", /carson-2020/],
    ["--out r.png", /r\.png.*\.html, \.json, \.csv/],
    ["--out missing/r.html", /missing/],
  ])("refuses %s before any work", (flags, cause) => {
    expect(command.refusal(`reproduce ${flags}`)).toMatch(cause);
    expect(command.files()).toEqual([]);
  });

  it("lists the papers", () => {
    expect(command.run("reproduce --list").stdout).toMatch(/^fraysse-2008 +0 +Frayssé, Giraud/m);
  });
});
