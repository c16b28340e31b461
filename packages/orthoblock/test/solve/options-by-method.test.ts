import { fileURLToPath } from "node:url";
import { laplacian } from "@orthoblock/gallery";
import { gmres } from "@orthoblock/krylov";
import { methods, solve } from "orthoblock";
import ts from "typescript";
import { describe, expect, it } from "vitest";

const [A, b] = [laplacian(6), new Float64Array(36).map((_, i) => Math.cos(i * i))];
const OLDER_PROGRAM = `
import { createSolver, solve, solveAsync, solveByRequests, type SolveOptions } from "orthoblock";
declare const method: string;
declare const given: SolveOptions | undefined;
interface Mine extends SolveOptions { readonly label?: string }
const mine: Mine = { method: "gmres", basis: "newton", keptVectors: 2 };
const passed: Parameters<typeof solve>[2] = mine;
solve([[1]], [1], { method, step: 5, basis: "newton" });
solve([[1]], [1], { method: "GMRES-DR", keptVectors: 2 });
solve([[1]], [1], { method: "gmres", step: 1 });
solve([[1]], [1], given);
const x: Float32Array = solve([[1]], [1], { method, precision: "float32" }).x;
const y: Float32Array = solve([[1]], [1], { method: "fom", precision: "float32" }).x;
const z: Float64Array = solve([[1]], [1], { method, preconditioner: (v) => v.map((e) => e) }).x;
createSolver([[1]], { method: "simpler", basis: [[1]], onIteration: ({ stop }) => stop() });
solveByRequests([1], passed);
solveAsync(async (v) => v, [1], { method, preconditioner: async (v) => v });
export const all = [x, y, z];
`;

/** An editor's view of `text`, as a file beside this one. */
function editorOn(text) {
  const root = fileURLToPath(new URL("../../../../", import.meta.url));
  const file = `${root}packages/orthoblock/test/solve/typed.ts`;
  const { config } = ts.readConfigFile(`${root}tsconfig.json`, ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, root);
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCompilationSettings: () => options,
    getScriptFileNames: () => [file],
    getScriptVersion: () => "0",
    getScriptSnapshot: (name) =>
      ts.ScriptSnapshot.fromString(name === file ? text : ts.sys.readFile(name)),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
  });
  return {
    errors: () =>
      service
        .getSemanticDiagnostics(file)
        .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, " ")),
    offersAfter: (start) =>
      service
        .getCompletionsAtPosition(file, text.indexOf(start) + start.length, {})
        .entries.map(({ name }) => name),
  };
}

describe("the type of solve's options", () => {
  const ids = methods.solvers.map(({ id }) => id);
  const opening = (id) => `solve([[2]], [1], { method: "${id}", `;
  const editor = editorOn(`${OLDER_PROGRAM}${ids.map((id) => `${opening(id)} });`).join("\n")}`);

  it("takes any method's options where the method is not a known id", () => {
    expect(editor.errors()).toEqual([]);
  }, 120_000);

  it("offers each method exactly the options that it takes", () => {
    const own = new Set(methods.solvers.flatMap(({ takes = [] }) => takes));
    const isOwn = (name, restarts) => own.has(name) && !(restarts && name === "trace");
    for (const { id, takes = [], restarts = true } of methods.solvers) {
      const offered = editor.offersAfter(opening(id));
      expect(offered).toContain("rtol");
      expect(offered.includes("restart"), id).toBe(restarts);
      expect(offered.filter((name) => isOwn(name, restarts)).sort(), id).toEqual(
        takes.filter((name) => name !== "basis").sort(),
      );
    }
  }, 120_000);
});

describe("options by method", () => {
  it.each([
    ["s-step", "polynomial", "monomial"],
    ["ca-gmres", "polynomial", "chebyshev"],
    ["simpler", "searchBasis", "residual"],
  ])("%s takes %s, and basis in its place", (method, name, id) => {
    const { x } = solve(A, b, { method, [name]: id });
    expect(solve(A, b, { method, basis: id }).x).toEqual(x);
    expect(solve(A, b, { method }).x).not.toEqual(x);
    expect(() => solve(A, b, { method, [name]: id, basis: id })).toThrow(/older name/);
  });

  it("each new name is refused by the other's method", () => {
    expect(() => solve(A, b, { method: "simpler", polynomial: "newton" })).toThrow(/does not take/);
    expect(() => solve(A, b, { method: "s-step", searchBasis: "residual" })).toThrow(
      /is for simpler/,
    );
  });

  it("a method without restarts refuses their options", () => {
    const method = { ...gmres, id: "short", restarts: false };
    expect(() => solve(A, b, { method, restart: 5 })).toThrow(/short does not take restart/);
    expect(solve(A, b, { method, rtol: 1e-6 }).converged).toBe(true);
  });
});
