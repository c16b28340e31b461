import ts from "typescript";
import { inCheckout } from "./checkout.js";

/**
 * Checks the files as a strict user's compiler would, and writes their JavaScript beside them. One
 * program serves all, so the packages' types are read once.
 *
 * @returns The errors of each file, as text.
 */
export function compileBlocks(files: string[]) {
  const options = {
    strict: true,
    skipLibCheck: true,
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2023,
    rewriteRelativeImportExtensions: true,
    typeRoots: [inCheckout("node_modules/@types")],
    types: ["node"],
  };
  const host = ts.createCompilerHost(options);
  const program = ts.createProgram(files, options, host);
  program.emit();
  return new Map(
    files.map((file) => {
      const errors = ts.getPreEmitDiagnostics(program, program.getSourceFile(file));
      return [file, ts.formatDiagnostics(errors, host)];
    }),
  );
}
