import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { exportChanges, exportLines } from "../exports.js";

/** The report on a repository of one package with this index. */
function linesOf(index: string) {
  const root = mkdtempSync(join(tmpdir(), "exports-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const folder of ["apps", "packages/a/src"])
    mkdirSync(join(root, folder), { recursive: true });
  const files = {
    "tsconfig.json": '{ "compilerOptions": { "module": "preserve" } }',
    "packages/a/package.json":
      '{ "name": "a", "exports": { ".": { "import": { "default": "./dist/index.js" } } } }',
    "packages/a/src/parts.ts": "export class Block {} export interface Space {}",
    "packages/a/src/index.ts": index,
  };
  for (const [path, text] of Object.entries(files)) writeFileSync(join(root, path), text);
  return exportLines(root);
}

const RECORDED = ["a type Space", "a value Block"];

it.each([
  ['export * from "./parts.js";', []],
  ['export { Block } from "./parts.js";', ["gone: a type Space"]],
  ['export type { Block, Space } from "./parts.js";', ["gone: a value Block", "new: a type Block"]],
  ['export * from "./parts.js"; export const more = 1;', ["new: a value more"]],
])("compares `%s` with the record", (index, changes) => {
  expect(exportChanges(RECORDED, linesOf(index))).toEqual(changes);
});
