import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { expect, it } from "vitest";

const path = (relative: string) => fileURLToPath(new URL(relative, import.meta.url));

const [{ text: probe }] = buildSync({
  entryPoints: [path("variant-probe.ts")],
  tsconfig: path("../../../tsconfig.json"),
  bundle: true,
  platform: "node",
  write: false,
}).outputFiles;

/** The child must also end by itself, although its workers are alive. */
function runProbe(flags: string[], prelude = "") {
  const input = `${prelude};(() => {${probe}})()`;
  const report = JSON.parse(
    execFileSync(process.execPath, [...flags, "-"], { input, timeout: 100_000 }).toString(),
  );
  expect(report.roundoffs).toBeTypeOf("number");
  expect(report.roundoffs).toBeLessThan(32);
  expect(report.kept).toEqual([3, 4]);
  return report;
}

it("uses the fused multiply-add of relaxed SIMD where the engine has it", () => {
  const hasFlag = execFileSync(process.execPath, ["--v8-options"]).includes(
    "--experimental-wasm-relaxed-simd",
  );
  const report = runProbe(hasFlag ? ["--experimental-wasm-relaxed-simd"] : []);
  expect(report).toMatchObject({ cancelled: 2 ** -60, shared: true, workers: 1 });
});

it("runs on one thread where there is no shared memory", () => {
  const report = runProbe([], "delete globalThis.SharedArrayBuffer");
  expect(report).toMatchObject({ shared: false, workers: 0 });
});
