import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { afterAll, beforeAll, beforeEach, expect } from "vitest";

const inRepository = (path: string) => fileURLToPath(new URL(`../../../${path}`, import.meta.url));

/**
 * The command as a user runs it, bundled from the sources once for the test file that calls this.
 * Each test gets an empty working folder.
 *
 * @example
 * const command = useCommand();
 * it("counts rows", () => expect(command.json("info gallery:hilbert:rows=3").rows).toBe(3));
 */
export function useCommand() {
  let root: string;
  let folder: string;
  const script = () => join(root, "cli.mjs");

  beforeAll(async () => {
    root = mkdtempSync(join(tmpdir(), "orthoblock-"));
    symlinkSync(inRepository("apps/cli/node_modules"), join(root, "node_modules"));
    await build({
      entryPoints: [inRepository("apps/cli/src/cli.ts")],
      tsconfig: inRepository("tsconfig.json"),
      outfile: script(),
      bundle: true,
      external: ["vega", "vega-lite", "@resvg/resvg-wasm"],
      platform: "node",
      format: "esm",
      // commander is CommonJS, and requires Node's modules.
      banner: {
        js: 'const require = (await import("node:module")).createRequire(import.meta.url);',
      },
    });
  }, 60_000);
  beforeEach(() => {
    folder = mkdtempSync(join(root, "work-"));
  });
  afterAll(() => rmSync(root, { recursive: true }));

  /** @param line - The arguments, separated by blanks. */
  function run(line: string) {
    const words = line.split(" ").filter(Boolean);
    return spawnSync(process.execPath, [script(), ...words], { cwd: folder, encoding: "utf8" });
  }

  return {
    run,
    /** The bundle, for tests that start it in their own way. */
    script,
    path: (name: string) => join(folder, name),
    files: () => readdirSync(folder).sort(),
    write: (name: string, content: string | Uint8Array) =>
      writeFileSync(join(folder, name), content),

    /** Runs with --json, expects the exit status, and returns the results. */
    json(line: string, status = 0) {
      const result = run(`${line} --json`);
      expect(result.status, result.stderr).toBe(status);
      return JSON.parse(result.stdout);
    },

    /** Expects exit status 2, no results and a single line of explanation, which it returns. */
    refusal(line: string) {
      const { status, stdout, stderr } = run(line);
      expect({ status, stdout }, stderr).toEqual({ status: 2, stdout: "" });
      expect(stderr).toMatch(/^orthoblock: (?!unexpected)[^\n]+\n$/);
      return stderr;
    },
  };
}

/** A dense MatrixMarket file with these rows. */
export function matrixMarket(rows: (number | string)[][]) {
  const entries = rows[0].flatMap((_, j) => rows.map((row) => row[j]));
  return `%%MatrixMarket matrix array real general\n${rows.length} ${rows[0].length}\n${entries.join("\n")}\n`;
}
