// What a user does with an installation, and what must come of it.
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { inCheckout, PARTS } from "./checkout.js";
import { run, USER_ENV } from "./shell.js";

const programPath = (name: string) => inCheckout("test-installed/programs", name);

export function copyProgram(name: string, folder: string, copy = name) {
  copyFileSync(programPath(name), join(folder, copy));
}

/** Compiles with types, those of the installed packages checked too. */
export const compile = (folder: string, ...files: string[]) =>
  run(folder, [
    ...["node", inCheckout("node_modules/typescript/bin/tsc"), "--strict", "--skipDefaultLibCheck"],
    ...["--module", "node16", "--target", "es2022", ...files],
  ]);

/** Compiles programs/umbrella.ts into umbrella.mjs, which imports, and umbrella.cjs, which requires. */
export function compileUmbrella(folder: string) {
  const copies = ["umbrella.mts", "umbrella.cts"];
  for (const copy of copies) copyProgram("umbrella.ts", folder, copy);
  return compile(folder, ...copies);
}

/** @param backend - What `auto` must have chosen. */
export function expectUmbrellaOutput(printed: string, backend: string) {
  const results = JSON.parse(printed);
  expect(results.map((each) => each.backend)).toEqual([backend, "wasm"]);
  for (const { lossOfOrthogonality, converged, error } of results) {
    expect(lossOfOrthogonality).toBeLessThan(1e-12);
    expect(converged).toBe(true);
    expect(error).toBeLessThan(1e-8);
  }
}

/** Runs a build of programs/umbrella.ts, which must also start a worker thread. */
export async function expectUmbrellaRuns(folder: string, file: string, backend: string) {
  const printed = await run(folder, ["node", "--require", programPath("watch-workers.cjs"), file]);
  const [results, ...rest] = printed.trim().split("\n");
  expectUmbrellaOutput(results, backend);
  expect(rest).toEqual(["a worker is serving"]);
}

/** Every subpath of `orthoblock` has its package's values, and all share one copy of each. */
export async function expectPartsLoad(
  folder: string,
  backend: string,
  prefix: string[] = [],
  env = USER_ENV,
) {
  const report = readFileSync(inCheckout("docs/exports.txt"), "utf8");
  const valuesOf = (specifier: string) =>
    report.match(new RegExp(`(?<=^${specifier} value ).*`, "gm"));
  const expected = {
    names: Object.fromEntries(
      PARTS.map(({ subpath, specifier }) => [subpath, valuesOf(specifier)]),
    ),
    shared: { classes: true, errors: true, methods: true },
    norm: expect.closeTo(5, 14),
    backend,
  };
  copyProgram("parts.cjs", folder);
  const command = [...prefix, "node", "parts.cjs", ...PARTS.map(({ subpath }) => subpath)];
  expect(JSON.parse(await run(folder, command, { env }))).toEqual([expected, expected]);
}

/** The types of these entry points check by `import` and by `require`, without those of Node. */
export async function expectTypesCheck(folder: string, specifiers: string[]) {
  const source = specifiers.map((each, k) => `export * as entry${k} from "${each}";`).join("\n");
  for (const file of ["all.mts", "all.cts"]) writeFileSync(join(folder, file), source);
  expect(await compile(folder, "all.mts", "all.cts", "--noEmit")).toBe("");
}

export async function expectDoctorSays(
  project: string,
  command: string[],
  backend: string,
  env = USER_ENV,
) {
  expect(JSON.parse(await run(project, [...command, "--json"], { env }))).toMatchObject({
    backend,
  });
}

/** Runs the command that npm linked into `project`. */
const commandOf = (project: string) => (line: string) =>
  run(project, [join(project, "node_modules/.bin/orthoblock"), ...line.split(" ")]);

export async function expectCommandRuns(project: string, backend: string) {
  const command = commandOf(project);
  await command("convert gallery:logscaled:rows=2000,cols=16 X.npz");
  const factored = JSON.parse(await command(`qr X.npz --backend ${backend} --json`));
  expect(factored).toMatchObject({ rows: 2000, cols: 16 });
  expect(factored.lossOfOrthogonality).toBeLessThan(1e-13);
}

/** A plot needs what no bundle holds: a font, and the rasterizer's WebAssembly. */
export async function expectCommandPlots(project: string) {
  await commandOf(project)("solve gallery:laplacian:size=4 --plot residuals.png");
  expect(readFileSync(join(project, "residuals.png"), "latin1").slice(1, 4)).toBe("PNG");
}
