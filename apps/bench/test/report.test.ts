import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { fitCost, predict } from "../src/cluster/cost-model.js";
import { tableOf } from "../src/report/markdown.js";
import { readResults, VERSION, withSuite } from "../src/report/results.js";
import { RESULTS_FILE, save } from "../src/report/save.js";

const folder = mkdtempSync(join(tmpdir(), "bench-report-"));
afterAll(() => rmSync(folder, { recursive: true }));

const ours = { name: "auto", values: [0.09, 0.1, 0.11], error: 1e-15 };
const other = { name: "LAPACK", values: [0.3], error: 2e-15, software: "SciPy 1.0" };
const row = { table: "native-qr", work: "1e6×32", ours, other };
const run = { command: "pnpm bench qr", date: "2020-01-01", machine: "an abacus", threads: 2 };
const suiteOf = (rows, complete = true) => ({ run, seconds: 1, complete, rows });

describe("a row", () => {
  it.each([
    [
      { aim: 2.5 },
      "| 100 ms ±10% | LAPACK | 300 ms | 1.0e-15 / 2.0e-15 | 3.00× as fast | aim 2.5×: met |",
    ],
    [{ aim: 4 }, "| 3.00× as fast | aim 4×: **missed** |"],
    [{ ratio: "time", aim: 1.2 }, "| 0.333× the time | aim ≤ 1.2×: met |"],
    [{ ratio: "time", aim: 1.2, ours: other, other: ours }, "| aim ≤ 1.2×: **missed** |"],
    [{ ratio: "share", aim: 0.7, ours: other, other: ours }, "| 33.3% | aim 70%: **missed** |"],
    [{ aim: 2, ours: { ...ours, fault: "wrong answer" } }, "| **void** | aim 2× |"],
    [
      { aim: 2, other: { name: "PETSc", values: [], fault: "unavailable" } },
      "| **void** | aim 2× |",
    ],
  ])("shows its ratio and verdict, case %#", (change, expected) => {
    expect(tableOf([{ ...row, ...change }])).toContain(expected);
  });
});

describe("the saved results", () => {
  const file = join(folder, RESULTS_FILE);
  const order = ["qr", "gmres"];

  it("keep the other suites when one is run again", async () => {
    const solved = { ...row, table: "native-solve", work: "64³", aim: 2 };
    let results = withSuite(readResults(file), "gmres", suiteOf([solved]), order);
    results = withSuite(results, "qr", suiteOf([{ ...row, work: "outdated" }]), order);
    await save(results, folder);
    const again = suiteOf([{ ...row, aim: 4 }], false);
    await save(withSuite(readResults(file), "qr", again, order), folder);

    expect(readResults(file)).toEqual({
      version: VERSION,
      suites: { qr: again, gmres: suiteOf([solved]) },
    });
    const page = readFileSync(join(folder, "performance.md"), "utf8");
    expect(page).toContain("Of 2 aims, 1 are met and 1 are **missed**.");
    expect(page).toContain("| qr (**stopped early**), gmres | `pnpm bench qr` |");
    expect(page).toContain("an abacus. Peers: SciPy 1.0.");
    expect(page).not.toContain("outdated");
    const image = /!\[.*\]\((.*)\)/.exec(page)[1];
    expect(readFileSync(join(folder, image), "utf8")).toContain("1e6×32: auto / LAPACK");
  });

  it("are refused in another version", () => {
    const future = join(folder, "future.json");
    writeFileSync(future, JSON.stringify({ version: VERSION + 1, suites: {} }));
    expect(() => readResults(future)).toThrow(/has version/);
  });
});

it("the cost model charges a collective one latency for each level of its tree", () => {
  const traffic = { collectives: 100, collectiveWords: 0, exchanges: 10, messageWords: 1000 };
  const network = { latency: 1e-3, bandwidth: 8e5 };
  const cost = fitCost(1.12, 2e9, traffic, network);
  expect(cost.rate / 2e9).toBeCloseTo(1);
  expect(predict(cost, network, 1024)).toBeCloseTo(1 + 1e-3 * (1000 + 10) + 0.02);
});
