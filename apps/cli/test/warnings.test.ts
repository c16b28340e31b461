import { spawnSync } from "node:child_process";
import { closeSync, openSync } from "node:fs";
import { expect, it } from "vitest";
import { useCommand } from "./command.js";

const command = useCommand();
const closeTo = (value: number) => expect.closeTo(value, 9);
const FIT = "lstsq t.csv --response y --intercept --json";
const valuesOf = (stdout: string) => JSON.parse(stdout).coefficients.map(({ value }) => value);

it("fits a first column of booleans, without a warning", () => {
  command.write("t.csv", "member,age,y\nTrue,1,9\nFalse,2,7\nTrue,4,15\nFalse,3,9\n");
  const { stdout, stderr } = command.run(FIT);
  expect([valuesOf(stdout), stderr]).toEqual([[3, 4, 2].map(closeTo), ""]);
});

it("names a first column that it skips, unless the run is refused", () => {
  command.write("t.csv", "region,x,y\nnorth,1,3\nsouth,2,5\neast,3,7\n");
  expect(command.run(FIT)).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(
      /^orthoblock: warning: t.csv: skipped column 1 \("region"\).*\n$/,
    ),
  });
  expect(command.refusal("lstsq t.csv --response z")).not.toContain("warning");
});

it("warns of dependent columns, but not of columns in different units", () => {
  command.write("t.csv", "time,y\n1700000000,1\n1700000020,2\n1700000040,3\n");
  const line = command.run(FIT);
  // With unit columns κ is 2e8, which leaves the slope about eight digits.
  expect([valuesOf(line.stdout)[1], line.stderr]).toEqual([expect.closeTo(0.05, 8), ""]);
  command.write("t.csv", "m,cm,y\n1,100,1\n2,200,2\n4,400,4\n");
  expect(command.run(FIT).stderr).toContain("warning: the rank is only 2 with 3 columns");
});

it("mirrors a triangle on request", () => {
  command.write("L.mtx", "%%MatrixMarket matrix coordinate real general\n2 2 2\n1 1 3\n2 1 4\n");
  const ranks = ["", "--mirror", "--mirror-conjugate", "--no-mirror"].map(
    (flag) => command.json(`lstsq L.mtx ${flag}`).rank,
  );
  expect(ranks).toEqual([1, 2, 2, 1]);
});

it.each([
  ["solve gallery:laplacian:size=4", 0],
  ["solve gallery:laplacian:size=9 --method gmres --max-iterations 1", 1],
  ["solve missing.mtx", 2],
  ["qr --no-such-flag", 2],
])("%s keeps status %i if standard error cannot be written", (line, status) => {
  const readOnly = openSync(command.script(), "r");
  const stdio = ["ignore", "pipe", readOnly];
  const run = spawnSync(process.execPath, [command.script(), ...line.split(" ")], { stdio });
  closeSync(readOnly);
  expect(run.status).toBe(status);
});

it("lists every back end in the help", () => {
  expect(command.run("qr --help").stdout).toMatch(/--backend <id> +auto.*native, wasm or js/);
});
