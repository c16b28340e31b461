import {
  type Arithmetic,
  type Ask,
  answerPlainly,
  type Operation,
  performPlainly,
  type Small,
} from "@orthoblock/core";
import { type Columns, entryBytesOf, hasKernels, type WasmOperation } from "./handles.js";
import { runPass } from "./pass.js";
import { copyOf, writeWords } from "./transfer.js";

type Step = WasmOperation | Ask<Columns>;

/** The one arithmetic of all that a step touches, if there are kernels for it. */
function kernelArithmetic(step: Step): Arithmetic | undefined {
  if (step.kind === "sketch") return undefined;
  const { arithmetic } = "Y" in step ? step.Y : step.X;
  const alike =
    (!("X" in step) || step.X.arithmetic === arithmetic) &&
    (!("M" in step) || step.M.arithmetic === arithmetic) &&
    (!("arithmetic" in step) || step.arithmetic === arithmetic);
  return alike && hasKernels(arithmetic) ? arithmetic : undefined;
}

/** Runs on the kernels what they can do, and the rest in plain TypeScript. */
export function runMixed(
  engine: { readonly rows: number; readonly threads: number },
  operations: readonly WasmOperation[],
  asks: readonly Ask<Columns>[],
): Small[] {
  const steps = [...operations, ...asks];
  const arithmetic = steps[0] && kernelArithmetic(steps[0]);
  if (arithmetic && steps.every((step) => kernelArithmetic(step) === arithmetic)) {
    const { rows, threads } = engine;
    return runPass(
      { rows, threads, arithmetic, entryBytes: entryBytesOf(arithmetic) },
      operations,
      asks,
    );
  }
  for (const operation of operations) {
    if (kernelArithmetic(operation)) runMixed(engine, [operation], []);
    // A sparse matrix is loaded only in an arithmetic that has kernels.
    else
      writeWords(operation.Y, performPlainly(operation as Operation<Columns, never>, copyOf).data);
  }
  return asks.map((ask) => {
    if (kernelArithmetic(ask)) return runMixed(engine, [], [ask])[0];
    const X = copyOf(ask.X);
    const answer = answerPlainly(ask, (block) => (block === ask.X ? X : copyOf(block)));
    if (ask.kind === "leafFactors") writeWords(ask.X, X.data);
    return answer;
  });
}
