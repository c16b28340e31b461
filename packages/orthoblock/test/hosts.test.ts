// The plain calls where the host refuses something.
import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { describe, expect, it } from "vitest";

const { buildSync } = createRequire(new URL("../../kernels/", import.meta.url))("esbuild");
const path = (relative: string) => fileURLToPath(new URL(relative, import.meta.url));

const [{ text: probe }] = buildSync({
  entryPoints: [path("host-probe.ts")],
  tsconfig: path("../../../tsconfig.json"),
  bundle: true,
  platform: "node",
  format: "iife",
  logLevel: "error",
  write: false,
}).outputFiles;

/** @param line - A shell's command, in which $0 is Node. */
function runProbe(prelude: string, line = '"$0" -') {
  const { stdout, stderr, status } = spawnSync("sh", ["-c", line, process.execPath], {
    input: `${prelude};${probe}`,
    env: { ORTHOBLOCK_NATIVE: "off" },
    encoding: "utf8",
  });
  expect(status, stderr).toBe(0);
  const { backend, error, x } = JSON.parse(stdout);
  expect(error).toBeLessThan(1e-13);
  expect(x).toEqual([0.5]);
  return { backend, stderr };
}

const grantingAtMost = (pages: number) => `
  WebAssembly.Memory = class extends WebAssembly.Memory {
    constructor(wanted) {
      if (wanted.maximum > ${pages}) throw new RangeError("Out of memory");
      super(wanted);
    }
  }`;

it("asks for less WebAssembly memory where 4 GiB is refused", () =>
  expect(runProbe(grantingAtMost(5000))).toEqual({ backend: "wasm", stderr: "" }));

it.each([
  ["no memory", grantingAtMost(0), /gets no memory.*--disable-wasm-trap-handler/],
  ["no WebAssembly", "delete globalThis.WebAssembly", /WebAssembly is not defined/],
])("warns once, with the cause, where there is %s", (_, prelude, cause) => {
  const { backend, stderr } = runProbe(prelude);
  expect(backend).toBe("js");
  expect(stderr).toMatch(/^orthoblock runs on the slow back end js[^\n]*\n$/);
  expect(stderr).toMatch(cause);
});

describe.runIf(process.platform === "linux")("under ulimit -v", () => {
  // The engine refuses, or grants a memory that cannot grow, or leaves no room for a worker.
  it.each([2e6, 2.5e6, 3.3e6, 5.4e6])(
    "of %d KiB, the warning's flag gives WebAssembly",
    (limit) => {
      const line = `ulimit -v ${limit}; "$0" --disable-wasm-trap-handler -`;
      expect(runProbe("", line)).toEqual({ backend: "wasm", stderr: "" });
    },
  );

  it("without that flag, the warning names it", () => {
    const { backend, stderr } = runProbe("", 'ulimit -v 4000000; "$0" -');
    expect(backend).toBe("js");
    expect(stderr).toMatch("--disable-wasm-trap-handler");
  });
});

it("asks Deno for nothing that was not granted", () => {
  const refusing = `
    globalThis.Deno = { permissions: { querySync: () => ({ state: "prompt" }) } };
    process.env = new Proxy({}, {
      get(_, name) { if (String(name).startsWith("ORTHOBLOCK")) process.exit(3); },
    })`;
  expect(runProbe(refusing)).toEqual({ backend: "wasm", stderr: "" });
});
