// A chain of operations on engines that have only `run`.
import type { Small } from "../small/small.js";
import { type Ask, rowsOf } from "./asks.js";
import type { ChainedOperation, Engine, Operation } from "./engine.js";

const ALONE: readonly string[] = ["multiplyLeaves", "sparseSolve"];

/** Whether `run` may be given `next` in the list that starts with `head`. */
function joins<Handle, Sparse>(
  engine: Engine<Handle, Sparse>,
  head: Operation<Handle, Sparse>,
  next: ChainedOperation<Handle, Sparse>,
): boolean {
  if (next.kind === "visit" || next.Y.rows !== head.Y.rows) return false;
  if (ALONE.includes(head.kind) || ALONE.includes(next.kind)) return false;
  // A product reads other rows than its own, so those must be neither behind nor ahead.
  const overwritesSource = head.kind === "sparseProduct" && head.X.overlaps(next.Y);
  return Boolean(engine.chainsProducts) || !(next.kind === "sparseProduct" || overwritesSource);
}

/** `runChain` from `run`: it cuts the chain into passes, each within one height. */
export function runInPasses<Handle, Sparse>(
  engineFor: (rows: number) => Engine<Handle, Sparse>,
  operations: readonly ChainedOperation<Handle, Sparse>[],
  asks: readonly Ask<Handle>[],
): Small[] {
  let pass: Operation<Handle, Sparse>[] = [];
  const endPass = (): void => {
    if (pass.length > 0) engineFor(pass[0].Y.rows).run(pass, []);
    pass = [];
  };
  for (const operation of operations) {
    const { Y } = operation;
    const engine = engineFor(Y.rows);
    if (pass.length > 0 && !joins(engine, pass[0], operation)) endPass();
    if (operation.kind === "visit") {
      // Unlike `read` and `write`, these keep every digit of any arithmetic.
      const [M] = engine.run([], [rowsOf(Y, 0, Y.rows) as Ask<Handle>]);
      operation.visitor(M);
      engine.run([{ kind: "setRows", Y, from: 0, M }], []);
    } else pass.push(operation as Operation<Handle, Sparse>);
  }
  const rows = asks[0]?.X.rows;
  if (pass.length > 0 && (pass[0].Y.rows !== rows || ALONE.includes(pass[0].kind))) endPass();
  return asks.length > 0 ? engineFor(rows).run(pass, asks) : [];
}
