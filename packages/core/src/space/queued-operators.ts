// Sparse matrices as operators that add to the queue of their space.
import { InputError } from "../errors.js";
import type { CsrLike } from "../matrix.js";
import type { Block } from "./block.js";
import { checkAlike, checkApart, checkField, checkShape } from "./checks.js";
import { powersByProducts } from "./powers.js";
import type { Queue } from "./queue.js";
import type { Holdings } from "./scope.js";
import type { Operator, Space, SparseTriangle } from "./space.js";

function checkFit<Handle, Sparse>(
  range: Space,
  queue: Queue<Handle, Sparse>,
  A: CsrLike,
  cols: number,
): void {
  queue.checkOpen();
  checkField(A, range.arithmetic);
  if (A.rows === range.rows && A.cols === cols) return;
  const target = cols === range.rows ? "" : ` and give ${range.rows}`;
  throw new InputError(
    `a ${A.rows}×${A.cols} matrix cannot act on a space of ${cols} rows${target}`,
  );
}

function operandsOf<Handle, Sparse>(
  space: Space,
  queue: Queue<Handle, Sparse>,
  [X, xRows]: [Block, number],
  [Y, yRows]: [Block, number],
): { X: Block<Handle>; Y: Block<Handle> } {
  checkShape("apply", X, xRows, Y.cols);
  checkAlike("apply", X, space);
  checkAlike("apply", Y, space);
  return { X: queue.own(X, xRows), Y: queue.own(Y, yRows) };
}

/** Loads a matrix, and returns the way to it for as long as its scope lasts. */
function load<Handle, Sparse>(
  space: Space,
  queue: Queue<Handle, Sparse>,
  matrix: CsrLike | SparseTriangle,
  holdings?: Holdings,
): () => Sparse {
  const engine = queue.engineFor(space.rows);
  const A = engine.load(matrix, space.arithmetic);
  const unload = (): void => engine.unload?.(A);
  holdings?.set(unload, unload);
  return () => {
    if (holdings?.has(unload) === false) throw new InputError("the operator's scope was released");
    return A;
  };
}

export function loadProduct<Handle, Sparse>(
  range: Space,
  queue: Queue<Handle, Sparse>,
  matrix: CsrLike,
  cols: number,
  holdings?: Holdings,
): Operator {
  checkFit(range, queue, matrix, cols);
  const { rows } = range;
  const A = load(range, queue, matrix, holdings);
  const queued =
    (kind: "sparseProduct" | "sparseSubtract" | "sparseAdjoint", from: number, to: number) =>
    (source: Block, target: Block): void => {
      const { X, Y } = operandsOf(range, queue, [source, from], [target, to]);
      checkApart("apply", Y, X);
      queue.add({ kind, Y, X, A: A() });
    };
  const product: Operator = { apply: queued("sparseProduct", cols, rows) };
  if (rows === cols) {
    // An engine that chains products gets the whole recurrence as one list, and blocks it.
    product.powers = (V, terms, scale): void => powersByProducts(range, product, V, terms, scale);
  }
  if (queue.engine.runChain) {
    product.subtractFrom = queued("sparseSubtract", cols, rows);
    product.applyAdjoint = queued("sparseAdjoint", rows, cols);
  }
  return product;
}

export function loadTriangle<Handle, Sparse>(
  space: Space,
  queue: Queue<Handle, Sparse>,
  triangle: SparseTriangle,
  holdings?: Holdings,
): Operator {
  const { rows } = space;
  checkFit(space, queue, triangle.strict, rows);
  const A = load(space, queue, triangle, holdings);
  return {
    apply(source, target): void {
      const { X, Y } = operandsOf(space, queue, [source, rows], [target, rows]);
      if (!X.equals(Y)) checkApart("apply", Y, X);
      queue.addAlone({ kind: "sparseSolve", Y, X, A: A() });
    },
  };
}
