import { existsSync, readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import ts from "typescript";

/** The source files that `file` imports by a relative path, for values or for types. */
function importsOf(file: string): string[] {
  return ts
    .preProcessFile(readFileSync(file, "utf8"))
    .importedFiles.filter(({ fileName }) => fileName.startsWith("."))
    .map(({ fileName }) => join(dirname(file), fileName.replace(/\.js$/, ".ts")))
    .filter((path) => existsSync(path));
}

/** A line for each import that closes a cycle, with paths from `base`. */
export function cycleFaults(files: readonly string[], base: string): string[] {
  const faults: string[] = [];
  const finished = new Set<string>();
  const visit = (file: string, path: readonly string[]): void => {
    if (path.includes(file)) {
      const cycle = [...path.slice(path.indexOf(file)), file];
      faults.push(`import cycle: ${cycle.map((each) => relative(base, each)).join(" → ")}`);
    } else if (!finished.has(file)) {
      for (const next of new Set(importsOf(file))) visit(next, [...path, file]);
      finished.add(file);
    }
  };
  for (const file of files) visit(file, []);
  return faults;
}
