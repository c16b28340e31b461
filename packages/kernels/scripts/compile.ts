// Writes what is made from the table, and compiles the C to the two modules in wasm/. These are kept in
// the repository, so that only those who change a kernel need clang.
//
// --check writes nothing, and fails if any of it is out of date. --verify also compiles, and compares.
import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { STACK_BYTES } from "../src/kernels.js";
import { generatedFiles } from "./generate.js";

const STAMP: string = "wasm/sources.sha256";
const MODULES: Readonly<Record<string, readonly string[]>> = {
  "wasm/portable.wasm": [],
  "wasm/fused.wasm": ["-mrelaxed-simd"],
};

const FLAGS: readonly string[] = [
  ...["--target=wasm32", "-std=gnu11", "-O2", "-ffp-contract=off", "-fno-math-errno"],
  ...["-Wall", "-Wextra", "-Werror", "-Wno-pass-failed", "-nostdlibinc", "-Ic/hosts/wasm/include"],
  ...["-msimd128", "-matomics", "-mbulk-memory", "-mnontrapping-fptoint", "-mno-reference-types"],
  // Strength reduction hides constant offsets, which a load would otherwise carry for free.
  ...["-mllvm", "-disable-lsr"],
];
const LINK_FLAGS: readonly string[] = [
  ...["--no-entry", "--strip-all", "--import-memory", "--shared-memory", `--max-memory=${2 ** 32}`],
  ...["--stack-first", "-z", `stack-size=${STACK_BYTES}`],
  ...["--export=__stack_pointer", "--export=__heap_base"],
].map((flag) => `-Wl,${flag}`);

const verifies: boolean = process.argv.includes("--verify");
const checks: boolean = verifies || process.argv.includes("--check");

function textOf(path: string): string {
  return existsSync(path) ? readFileSync(path, "utf8").replaceAll("\r\n", "\n") : "";
}

function sources(): string[] {
  return readdirSync("c", { recursive: true, encoding: "utf8" })
    .map((path) => `c/${path.replaceAll("\\", "/")}`)
    .filter((path) => /\.[ch]$/.test(path) && !path.startsWith("c/hosts/native"))
    .sort();
}

function stampOfSources(): string {
  const inputs = [FLAGS, LINK_FLAGS, MODULES, sources().map((path) => [path, textOf(path)])];
  return `${createHash("sha256").update(JSON.stringify(inputs)).digest("hex")}\n`;
}

async function compile(features: readonly string[]): Promise<Buffer> {
  const clang = (...flags: string[]): Promise<unknown> =>
    promisify(execFile)(process.env.WASM_CC ?? "clang-19", flags);
  const units = sources()
    .filter((path) => path.endsWith(".c"))
    .flatMap((path) =>
      path.startsWith("c/kernels/")
        ? [64, 32].map((bits) => [`-DPRECISION=${bits}`, `-DVARIANT=portable_float${bits}`, path])
        : [[path]],
    );
  const folder = mkdtempSync(join(tmpdir(), "orthoblock-wasm-"));
  try {
    const objects = units.map((_, k) => join(folder, `${k}.o`));
    for (const [k, unit] of units.entries())
      await clang(...FLAGS, ...features, ...unit, "-c", "-o", objects[k]);
    const linked = join(folder, "linked");
    await clang("--target=wasm32", "-nostdlib", ...LINK_FLAGS, ...objects, "-o", linked);
    return readFileSync(linked);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function update(path: string, contents: string | Buffer): void {
  const current =
    typeof contents === "string"
      ? textOf(path) === contents
      : existsSync(path) && contents.equals(readFileSync(path));
  if (current) return;
  if (!checks) {
    writeFileSync(path, contents);
    return;
  }
  console.error(`packages/kernels/${path} is out of date; run pnpm kernels, which needs clang 19`);
  process.exitCode = 1;
}

for (const [path, text] of Object.entries(generatedFiles())) update(path, text);
const stamp: string = stampOfSources();
if (verifies || (!checks && stamp !== textOf(STAMP))) {
  const modules = await Promise.all(Object.values(MODULES).map(compile));
  for (const [k, path] of Object.keys(MODULES).entries()) update(path, modules[k]);
}
update(STAMP, stamp);
