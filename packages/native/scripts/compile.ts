// Builds the addon with a bare C compiler.
import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync } from "node:fs";
import { availableParallelism } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { addonFile } from "../src/addon-file.js";
import type { InstructionSet } from "../src/instruction-sets.js";

export const SOURCES: string = fileURLToPath(new URL("../c", import.meta.url));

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
    instructionSets.map((set) => [
      ...SET_FLAGS[set],
      ...[`-DPRECISION=${bits}`, `-DRUN_STEP=${set}_float${bits}`],
      join(SOURCES, "kernels", "kernels.c"),
    ]),
  );
  const compiled = instructionSets.map((set) => `-DWITH_${set.toUpperCase()}`);
  const shared = readdirSync(SOURCES).filter((name) => name.endsWith(".c") && name !== "addon.c");
  const files = [entry, ...shared.map((name) => join(SOURCES, name))];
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
  return join(SOURCES, "..", "build", addonFile());
}

/** Builds the addon for this machine. Where it cannot, it says why and returns false. */
export async function buildAddon(): Promise<boolean> {
  // Node-API's functions are found in the running node.
  const linkFlags =
    process.platform === "darwin" ? ["-bundle", "-undefined", "dynamic_lookup"] : ["-shared"];
  const recipe: Recipe = {
    compiler: process.env.CC || "cc",
    instructionSets: process.arch === "x64" ? ["avx512", "avx2", "portable"] : ["portable"],
    entry: join(SOURCES, "addon.c"),
    flags: [],
    linkFlags,
  };
  try {
    if (process.platform === "win32" || !process.arch.includes("64")) {
      throw new Error("it needs a 64-bit system with POSIX threads");
    }
    await compile(recipe, addonPath());
    return true;
  } catch (error) {
    const { code, message } = error as { code?: string; message?: string };
    const reason = code === "ENOENT" ? `there is no C compiler "${recipe.compiler}"` : message;
    console.warn(
      `The native back end was not built, so orthoblock will use WebAssembly: ${reason}`,
    );
    return false;
  }
}
