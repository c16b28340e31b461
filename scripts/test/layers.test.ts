import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, it, onTestFinished } from "vitest";
import { layerFaults } from "../layers.js";

/** The faults of a repository of one package, with the source files deep/file.ts and other.ts. */
function faultsOf(folder: string, listed: string[], source: string, other = "") {
  const root = mkdtempSync(join(tmpdir(), "layers-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  mkdirSync(join(root, folder, "src", "deep"), { recursive: true });
  const dependencies = Object.fromEntries(listed.map((name) => [name, "*"]));
  writeFileSync(join(root, folder, "package.json"), JSON.stringify({ dependencies }));
  writeFileSync(join(root, folder, "src", "deep", "file.ts"), source);
  writeFileSync(join(root, folder, "src", "other.ts"), other);
  return layerFaults(root);
}

it("finds no fault in this repository", () => {
  expect(layerFaults(fileURLToPath(new URL("../..", import.meta.url)))).toEqual([]);
});

it("allows imports that point down, and third-party code in an application", () => {
  const source =
    'import "@orthoblock/io/node"; import "commander"; import "node:fs"; import "../x.js";';
  expect(faultsOf("apps/cli", ["@orthoblock/io", "commander"], source)).toEqual([]);
});

it("counts a file that is read from a package as a use of it", () => {
  expect(faultsOf("apps/cli", ["fonts"], 'resolve("fonts/sans.ttf");')).toEqual([]);
});

it.each([
  [
    "upwards",
    ["@orthoblock/muscles"],
    'import { a } from "@orthoblock/muscles";',
    "not in a lower layer",
  ],
  ["sideways", ["@orthoblock/io"], 'export * from "@orthoblock/io";', "not in a lower layer"],
  ["of a type", ["orthoblock"], 'import type { A } from "orthoblock";', "not in a lower layer"],
  ["at run time", ["orthoblock"], 'await import("orthoblock");', "not in a lower layer"],
  [
    "of a package without a layer",
    ["@orthoblock/new"],
    'import "@orthoblock/new";',
    "not in a lower layer",
  ],
  ["that is not listed", [], 'import "@orthoblock/core";', "does not list"],
  ["of third-party code", ["lodash"], 'import "lodash/fp";', "no third-party code"],
  [
    "by a path into another package",
    [],
    'import "../../../core/src/index.js";',
    "outside its package",
  ],
  [
    "that is listed but missing",
    ["@orthoblock/core"],
    '// import "@orthoblock/core";',
    "never imports it",
  ],
])("refuses an import %s", (_, listed, source, fault) => {
  expect(faultsOf("packages/gallery", listed, source)).toEqual([expect.stringContaining(fault)]);
});

it.each(['import { b } from "../other.js";', 'export type { B } from "../other.js";'])(
  "refuses a cycle through %s",
  (source) => {
    expect(faultsOf("packages/gallery", [], source)).toEqual([]);
    expect(faultsOf("packages/gallery", [], source, 'import "./deep/file.js";')).toEqual([
      expect.stringMatching(/^import cycle: (\S+) → \S+ → \1$/),
    ]);
  },
);

it("refuses a package that has no layer", () => {
  expect(faultsOf("packages/new", [], "")).toEqual(["new has no layer"]);
});
