// Builds the addon with a bare C compiler.
import { execFile } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { OrthoblockError } from "@orthoblock/core";
import { addonFile, hasAddonSupport, NEEDS_SYSTEM } from "./addon-file.js";
import type { InstructionSet } from "./instruction-sets.js";

/** The package that holds this code: @orthoblock/native, or the one that is installed from git. */
const PACKAGE: string = join(fileURLToPath(import.meta.url), "../..");

/** The folder of the C sources, which belong to @orthoblock/kernels. */
export function sources(): string {
  const bundled = join(PACKAGE, "packages/kernels/c");
  if (existsSync(bundled)) return bundled;
  const { resolve } = createRequire(join(PACKAGE, "package.json"));
  return join(resolve("@orthoblock/kernels/package.json"), "../c");
}

function unitsIn(folder: string): string[] {
  const names = readdirSync(join(sources(), folder));
  return names.filter((name) => name.endsWith(".c")).map((name) => join(sources(), folder, name));
}

/** No sum is reordered and no product fused, unless the source says so. */
const FLAGS: readonly string[] = [
  ...["-std=gnu11", "-O2", "-ffp-contract=off", "-fno-math-errno"],
  ...["-pthread", "-fPIC", "-fvisibility=hidden"],
];

const SET_FLAGS: Readonly<Record<InstructionSet, readonly string[]>> = {
  avx512: ["-mavx512f", "-mavx512vl", "-mavx512dq", "-mfma"],
  avx2: ["-mavx2", "-mfma"],
  portable: [],
};

export interface Recipe {
  /** A command, which may have arguments of its own. */
  readonly compiler: string;
  readonly instructionSets: readonly InstructionSet[];
  /** The C file that offers the calls. */
  readonly entry: string;
  /** For compiling and for linking. */
  readonly flags: readonly string[];
  readonly linkFlags: readonly string[];
}

/** The arguments of each run of the compiler, the longest first. */
function unitsOf({ instructionSets, entry }: Recipe): string[][] {
  const kernels = [64, 32].flatMap((bits) =>
    instructionSets.flatMap((set) =>
      unitsIn("kernels").map((file) => [
        ...SET_FLAGS[set],
        ...[`-DPRECISION=${bits}`, `-DVARIANT=${set}_float${bits}`, file],
      ]),
    ),
  );
  const compiled = instructionSets.map((set) => `-DWITH_${set.toUpperCase()}`);
  const host = unitsIn("hosts/native").filter((file) => !file.endsWith("addon.c"));
  const files = [entry, ...unitsIn("."), ...unitsIn("generated"), ...unitsIn("routines"), ...host];
  return [...kernels, ...files.map((file) => [...compiled, file])];
}

/** Compiles on all cores. `output` appears whole or not at all. */
export async function compile(recipe: Recipe, output: string): Promise<void> {
  const [command, ...own] = recipe.compiler.trim().split(/\s+/);
  const run = (...rest: string[]): Promise<unknown> =>
    promisify(execFile)(command, [...own, ...FLAGS, ...recipe.flags, ...rest]);
  mkdirSync(dirname(output), { recursive: true });
  const folder = mkdtempSync(`${output}.`);
  try {
    const units = unitsOf(recipe);
    const objects = units.map((_, k) => join(folder, `${k}.o`));
    const waiting = units.entries();
    const lanes = Array.from({ length: availableParallelism() }, async () => {
      for (const [k, unit] of waiting) await run(...unit, "-c", "-o", objects[k]);
    });
    for (const lane of await Promise.allSettled(lanes)) {
      if (lane.status === "rejected") throw lane.reason;
    }
    await run(...objects, ...recipe.linkFlags, "-o", join(folder, "linked"));
    renameSync(join(folder, "linked"), output);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Where the package looks for its addon. */
export function addonPath(): string {
  return join(PACKAGE, "build", addonFile());
}

/** Builds the addon for this machine, or throws an error that says why it cannot. */
export async function buildAddon(output: string = addonPath()): Promise<void> {
  if (!hasAddonSupport()) throw new OrthoblockError(NEEDS_SYSTEM);
  // Node-API's functions are found in the running node.
  const linkFlags =
    process.platform === "darwin" ? ["-bundle", "-undefined", "dynamic_lookup"] : ["-shared"];
  const recipe: Recipe = {
    compiler: process.env.CC || "cc",
    instructionSets: process.arch === "x64" ? ["avx512", "avx2", "portable"] : ["portable"],
    entry: join(sources(), "hosts/native/addon.c"),
    flags: [],
    linkFlags,
  };
  try {
    await compile(recipe, output);
  } catch (cause) {
    throw new OrthoblockError(explain(cause as NodeJS.ErrnoException, recipe, output), { cause });
  }
}

function explain(error: NodeJS.ErrnoException, { compiler }: Recipe, output: string): string {
  if (error.code === "ENOENT" && error.syscall?.startsWith("spawn")) {
    return `there is no C compiler "${compiler}"; install one, or name it in CC`;
  }
  if (!error.syscall?.startsWith("mk")) return error.message;
  return `${dirname(output)} cannot be written (${error.code}); name another file in ORTHOBLOCK_NATIVE`;
}

/** For an install, which must succeed without the addon too. */
export async function buildAddonOrWarn(): Promise<boolean> {
  try {
    await buildAddon();
    return true;
  } catch (error) {
    const reason = (error as Error).message;
    console.warn(
      `The native back end was not built, so orthoblock will use WebAssembly: ${reason}`,
    );
    return false;
  }
}
