import { eliminateColumn, type Reflection, reflect, Small } from "@orthoblock/core";
import { signOf } from "./modified-lu.js";
import { range } from "./stacks.js";
import { levelsOf, type Tree } from "./trees.js";

/** One merge: reflections on some rows of the stack of the leaves' R factors. */
interface Node {
  readonly rows: readonly number[];
  readonly reflections: readonly Reflection[];
}

/** Runs `work` on these rows of the stack, in place. */
function onRows<T>(stack: Small, rows: readonly number[], work: (M: Small) => T): T {
  const M = Small.of(stack.arithmetic, rows.length, stack.cols, (i, j) => stack.get(rows[i], j));
  const result = work(M);
  for (let j = 0; j < M.cols; j++)
    for (const [i, row] of rows.entries()) stack.set(row, j, M.get(i, j));
  return result;
}

function reflectRows(stack: Small, rows: readonly number[], all: readonly Reflection[]): void {
  onRows(stack, rows, (M) => {
    for (const reflection of all) reflect(M, reflection, 0);
  });
}

/** The part of TSQR's implicit Q above the leaves: Householder QR of their stacked R factors. */
export class TreeNodes {
  readonly R: Small;
  private readonly nodes: Node[] = [];
  private readonly signs: Small;

  /** Overwrites the stack. `starts` says where each leaf begins in it, and ends with its height. */
  constructor(
    stack: Small,
    readonly starts: readonly number[],
    tree: Tree,
  ) {
    const { arithmetic, cols } = stack;
    const rowsOfR = starts.slice(1).map((end, k) => range(starts[k], end));
    for (const merge of levelsOf(tree, rowsOfR.length).flat()) {
      // Each R takes the first rows on offer, so the last is on top even if the leaves are short.
      const rows = merge.flatMap((k) => rowsOfR[k]).sort((a, b) => a - b);
      rowsOfR[merge[0]] = rows.slice(0, cols);
      const steps = range(0, Math.min(rows.length, cols));
      const reflections = onRows(stack, rows, (M) => steps.map((j) => eliminateColumn(M, j)));
      this.nodes.push({ rows, reflections });
    }
    this.signs = new Small(arithmetic, cols, cols);
    for (let j = 0; j < cols; j++) this.signs.set(j, j, signOf(arithmetic, stack.get(j, j)));
    this.R = this.signs.adjointTimes(stack.resized(cols, cols));
    for (let j = 0; j < cols; j++) this.R.set(j, j, arithmetic.abs(stack.get(j, j)));
  }

  /** stack ← Q·stack, from the root to the leaves. */
  apply(stack: Small): Small {
    stack.place(0, 0, this.signs.times(stack.resized(this.R.cols, stack.cols)));
    for (const { rows, reflections } of [...this.nodes].reverse()) {
      reflectRows(stack, rows, [...reflections].reverse());
    }
    return stack;
  }

  /** stack ← Qᴴ·stack, from the leaves to the root. */
  applyAdjoint(stack: Small): Small {
    for (const { rows, reflections } of this.nodes) reflectRows(stack, rows, reflections);
    return stack.place(0, 0, this.signs.adjointTimes(stack.resized(this.R.cols, stack.cols)));
  }
}
