// Operations as steps of the kernels. Their operands are the queue's own copies, so they may be
// changed in place.
import type { Block, Small } from "@orthoblock/core";
import { Code } from "./generated/codes.js";
import { type Columns, type RealColumns, realColumns, type WasmOperation } from "./handles.js";
import { tileRowsFor } from "./partition.js";
import { inPlanes, realForm } from "./real-form.js";
import { type PlannedStep, sparseCost, stackOf, TOUCH, typesOf } from "./step.js";
import { Size, Types } from "./table/layout.js";

type Update = Exclude<Extract<WasmOperation, { M: Small }>, { kind: "setRows" }>;

/** The kernels have one product, and it subtracts. */
function negated(data: Float64Array): Float64Array {
  for (let k = 0; k < data.length; k++) data[k] = -data[k];
  return data;
}

/** Inverts the diagonal, unless a reciprocal would overflow or lose digits. */
function invertDiagonal(R: Small): boolean {
  const { divide, one, smallestNormal } = R.arithmetic;
  for (let j = 0; j < R.cols; j++) {
    const size = R.magnitude(j, j);
    if (!(size >= smallestNormal && size * smallestNormal <= 1)) return false;
  }
  for (let j = 0; j < R.cols; j++) R.set(j, j, divide(one, R.get(j, j)));
  return true;
}

function planUpdate(update: Update, types: Types): PlannedStep {
  const { M } = update;
  const { planes } = update.Y.storage.handle;
  const Y = realColumns(update.Y);
  let [code, cost, copies] = [Code.Scale, TOUCH * Y.cols, types === Types.Widening ? 1 : 0];
  let operand = M.data;
  let X: RealColumns | undefined;
  let first: PlannedStep["first"];
  let second: number | undefined;
  if (update.kind === "subtractProduct") {
    code = Code.SubtractProduct;
    operand = realForm(M);
    X = realColumns(update.X);
    cost += X.cols * (Y.cols + TOUCH);
  } else if (update.kind === "solveRight") {
    code = Code.SolveRight;
    first = invertDiagonal(M) ? 0 : 1;
    operand = realForm(M);
    cost += Y.cols ** 2 / 2;
  } else if (update.kind !== "scale") {
    code = "bounds" in update ? Code.MultiplyLeaves : Code.MultiplyRight;
    if ("bounds" in update) ({ first, second } = stackOf(update.bounds, M.cols, planes));
    operand = negated(realForm(M));
    cost += Y.cols ** 2;
    copies++;
  }
  if (copies === 0) return { code, types, planes, Y, X, cost, operand, first };
  const mostRows = Math.min(tileRowsFor(Y.cols), update.Y.rows);
  const scratch = copies * Y.cols * (8 * mostRows + Size.CacheLine);
  return { code, types, planes, Y, X, cost, operand, first, second, scratch, mostRows };
}

function planClear(Y: RealColumns, types: Types): PlannedStep {
  return { code: Code.Clear, types, planes: 1, Y, cost: TOUCH * Y.cols };
}

function planCopy(
  target: Block<Columns>,
  source: Block<Columns>,
  own: Types,
): PlannedStep[] | undefined {
  const types = typesOf(source, target.arithmetic);
  if (types === undefined) return undefined;
  const [Y, X] = [realColumns(target), realColumns(source)];
  const copy = { code: Code.Copy, types, planes: 1, Y, X, cost: 2 * TOUCH * X.cols };
  if (Y.cols === X.cols) return [copy];
  const plane = (p: number): RealColumns => ({
    address: Y.address + p * Y.stride,
    stride: 2 * Y.stride,
    cols: X.cols,
  });
  return [{ ...copy, Y: plane(0) }, planClear(plane(1), own)];
}

/** The steps that perform an operation, if there are kernels for it. */
export function planOperation(operation: WasmOperation): PlannedStep[] | undefined {
  const block = operation.Y;
  const types = typesOf(block, "M" in operation ? operation.M.arithmetic : block.arithmetic);
  if (types === undefined) return undefined;
  switch (operation.kind) {
    case "clear":
      return [planClear(realColumns(block), types)];
    case "copy":
      return planCopy(block, operation.X, types);
    case "setRows": {
      const { from: first, M } = operation;
      const [Y, operand, second] = [realColumns(block), inPlanes(M), first + M.rows];
      return [{ code: Code.SetRows, types, planes: 1, Y, cost: 0, operand, first, second }];
    }
    case "sparseProduct":
    case "sparseSubtract":
    case "sparseSolve": {
      if (!("region" in operation.A)) return undefined;
      const { region: operand, planes, entries } = operation.A;
      const code = operation.kind === "sparseSolve" ? Code.SparseSolve : Code.SparseProduct;
      const [Y, X] = [realColumns(block), realColumns(operation.X)];
      const cost = sparseCost(Y.cols, entries, block.rows);
      // A source of another height is not written in this pass.
      const bandwidth = operation.X.rows === block.rows ? operation.A.bandwidth : 0;
      const first = Number(operation.kind === "sparseSubtract");
      return [{ code, types, planes, Y, X, cost, operand, bandwidth, first }];
    }
    case "sparseAdjoint": // It takes two passes, which plan-adjoint.ts plans.
    case "visit":
      return undefined;
    default:
      return [planUpdate(operation, types)];
  }
}
