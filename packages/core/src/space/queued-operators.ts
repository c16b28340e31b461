// Sparse matrices as operators that add to the queue of their space.
import { InputError } from "../errors.js";
import type { CsrLike } from "../matrix.js";
import type { Small } from "../small/small.js";
import type { Block } from "./block.js";
import { checkAlike, checkApart, checkField, checkShape } from "./checks.js";
import { PlainSparse } from "./plain-sparse.js";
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

/** The way to `value` for as long as its scope lasts. */
function held<T>(value: T, release: () => void, holdings?: Holdings): () => T {
  holdings?.set(release, release);
  return () => {
    if (holdings?.has(release) === false) throw new InputError("the operator's scope was released");
    return value;
  };
}

function load<Handle, Sparse>(
  space: Space,
  queue: Queue<Handle, Sparse>,
  matrix: CsrLike | SparseTriangle,
  holdings?: Holdings,
): () => Sparse {
  const engine = queue.engineFor(space.rows);
  const A = engine.load(matrix, space.arithmetic);
  return held(A, () => engine.unload?.(A), holdings);
}

/** Queues a product that the engine cannot do, as a visit to each operand. */
function addPlainly<Handle, Sparse>(
  queue: Queue<Handle, Sparse>,
  { X, Y }: { X: Block<Handle>; Y: Block<Handle> },
  product: (X: Small, Y: Small) => void,
): void {
  let source: Small;
  const keep = (entries: Small): void => {
    source = entries.copy();
  };
  queue.add({ kind: "visit", Y: X, visitor: keep });
  queue.add({ kind: "visit", Y, visitor: (target) => product(source, target) });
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
  // Without `runChain` an engine knows only Y ← A·X for a square A.
  const chains = Boolean(queue.engine.runChain);
  const A = chains || rows === cols ? load(range, queue, matrix, holdings) : undefined;
  const plain = chains
    ? undefined
    : held(new PlainSparse(range.arithmetic, matrix), () => {}, holdings);
  const queued =
    (kind: "sparseProduct" | "sparseSubtract" | "sparseAdjoint", from: number, to: number) =>
    (source: Block, target: Block): void => {
      const { X, Y } = operandsOf(range, queue, [source, from], [target, to]);
      checkApart("apply", Y, X);
      const isAdjoint = kind === "sparseAdjoint";
      if (plain && (isAdjoint || !A)) {
        const P = plain();
        addPlainly(queue, { X, Y }, (isAdjoint ? P.multiplyAdjoint : P.multiply).bind(P));
      } else if (A) queue.add({ kind, Y, X, A: A() });
    };
  const product: Operator = {
    apply: queued("sparseProduct", cols, rows),
    applyAdjoint: queued("sparseAdjoint", rows, cols),
  };
  if (rows === cols) {
    // An engine that chains products gets the whole recurrence as one list, and blocks it.
    product.powers = (V, terms, scale): void => powersByProducts(range, product, V, terms, scale);
  }
  if (chains) product.subtractFrom = queued("sparseSubtract", cols, rows);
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
      queue.add({ kind: "sparseSolve", Y, X, A: A() });
    },
  };
}
