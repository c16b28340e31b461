// The build puts all JavaScript directly into dist/, which is as deep as this file.
import { fileURLToPath } from "node:url";

function beside(path: string): string {
  return fileURLToPath(new URL(path, import.meta.url));
}

export const DOCS: string = beside("../../../docs");
export const INPUT_CACHE: string = beside("../node_modules/.cache/inputs");

export function peerFile(name: string): string {
  return beside(`../peers/${name}`);
}

/** Not every package exports its manifest. */
export function manifestFile(name: string): string {
  return beside(`../node_modules/${name}/package.json`);
}

export function programFile(name: "suite" | "rank" | "probe"): string {
  return beside(`${name}.js`);
}
