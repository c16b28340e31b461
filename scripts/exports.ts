import { join } from "node:path";
import ts from "typescript";
import { publishedPackages } from "./published.js";

/** Whether the name exists at run time. A class behind `export type` does not. */
function isValue(symbol: ts.Symbol, checker: ts.TypeChecker): boolean {
  if (symbol.declarations?.some(ts.isTypeOnlyImportOrExportDeclaration)) return false;
  if (!(symbol.flags & ts.SymbolFlags.Alias)) return (symbol.flags & ts.SymbolFlags.Value) !== 0;
  const target = checker.getImmediateAliasedSymbol(symbol);
  return target !== undefined && isValue(target, checker);
}

/** A line for each public name under `root`: its entry point, "value" or "type", and the name. */
export function exportLines(root: string): string[] {
  const entryPoints = publishedPackages(root).flatMap((each) => each.entryPoints);
  const { config } = ts.readConfigFile(join(root, "tsconfig.json"), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, root);
  const sources = entryPoints.map(({ source }) => source);
  const program = ts.createProgram(sources, { ...options, lib: undefined, noLib: true, types: [] });
  const checker = program.getTypeChecker();
  return entryPoints.flatMap(({ specifier, source }) => {
    const file = program.getSourceFile(source);
    const module = file && checker.getSymbolAtLocation(file);
    if (!module) throw new Error(`${source}, the source of ${specifier}, is not a module`);
    return checker
      .getExportsOfModule(module)
      .map((symbol) => `${specifier} ${isValue(symbol, checker) ? "value" : "type"} ${symbol.name}`)
      .sort();
  });
}

/** How the exports differ from those on record. */
export function exportChanges(recorded: readonly string[], actual: readonly string[]): string[] {
  return [
    ...recorded.filter((line) => !actual.includes(line)).map((line) => `gone: ${line}`),
    ...actual.filter((line) => !recorded.includes(line)).map((line) => `new: ${line}`),
  ];
}
