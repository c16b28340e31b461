import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { type Mpi, mpirun } from "test-support";
import { afterAll, expect } from "vitest";

const path = (relative: string) => fileURLToPath(new URL(relative, import.meta.url));

// Inside node_modules, so that the bundles find koffi.
const folder = mkdtempSync(path("../node_modules/.programs-"));
afterAll(() => rmSync(folder, { recursive: true }));

// The bundles look for the native addon beside their own folder.
mkdirSync(join(folder, "dist"));
symlinkSync(path("../../native/build"), join(folder, "build"));

const built = new Set<string>();

/** The path of a program of the folder `programs`, bundled with the sources. */
export function program(name: string) {
  const outfile = join(folder, "dist", `${name}.mjs`);
  if (!built.has(name)) {
    const [entryPoints, tsconfig] = [[path(`programs/${name}.ts`)], path("../../../tsconfig.json")];
    const settings = { bundle: true, platform: "node", format: "esm", external: ["koffi"] };
    buildSync({ entryPoints, tsconfig, outfile, ...settings });
  }
  built.add(name);
  return outfile;
}

/** What each rank of a program reports. */
export function reports(name: string, count: number, mpi?: Mpi, flags?: string[]) {
  const out = mkdtempSync(join(folder, "reports-"));
  const { status, stderr } = mpirun(count, [program(name), out], mpi, flags);
  expect(status, stderr).toBe(0);
  return Array.from({ length: count }, (_, rank) =>
    JSON.parse(readFileSync(join(out, `${rank}.json`), "utf8")),
  );
}

/** The report of a program whose ranks must all see the same, to the last bit. */
export function agreedReport(name: string, count: number, mpi?: Mpi) {
  const [first, ...others] = reports(name, count, mpi);
  for (const other of others) expect(other).toEqual(first);
  return first;
}
