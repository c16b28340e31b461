import { type Expression, parse } from "acorn";

/** Whether a bundler can see for itself that evaluating `value` changes nothing. */
function isPlainlyPure({ type }: Expression): boolean {
  return /^(Literal|(Arrow)?FunctionExpression|ClassExpression)$/.test(type);
}

/**
 * Marks the initializer of each top-level variable as free of side effects.
 *
 * A package is one file, and `"sideEffects": false` speaks only of whole files. Most methods are
 * made by a call, such as `twice(cholQr, …)`, so a bundler would otherwise keep them all.
 */
export function withPureInitializers(code: string): string {
  const initializers = parse(code, { ecmaVersion: "latest", sourceType: "module" })
    .body.flatMap((node) => (node.type === "VariableDeclaration" ? node.declarations : []))
    .flatMap(({ init }) => (init && !isPlainlyPure(init) ? init : []));
  let marked = "";
  let copied = 0;
  for (const { start, end } of initializers) {
    marked += `${code.slice(copied, start)}/* @__PURE__ */ (() => (${code.slice(start, end)}))()`;
    copied = end;
  }
  return marked + code.slice(copied);
}
