import type { Block, Operator, Space } from "@orthoblock/core";

/** An operator that has its adjoint. */
export type Adjoinable = Operator & Required<Pick<Operator, "applyAdjoint">>;

/** Minimize ‖b − Ax‖² + damping²·‖x‖², where A leads from `domain` to its sibling `range`. */
export interface LeastSquaresProblem {
  readonly range: Space;
  readonly domain: Space;
  readonly A: Adjoinable;
  readonly b: Block;
  /** Receives the solution. */
  readonly x: Block;
  readonly damping: number;
  /** Multiplies by the reciprocals of the columns' norms, if those are known. */
  readonly toUnitColumns?: Operator;
}

const IN_DOMAIN = [
  ...["x", "gradient", "correction", "v", "image"],
  ...["spare", "damped", "direction", "earlierDirection"],
] as const;

/**
 * All the work vectors. After a measurement r is b − Ax, and the gradient is Aᴴr − damping²·x over the
 * norm of the damped residual, so that it has the size of A however large b is.
 */
export type Vectors = Readonly<Record<(typeof IN_DOMAIN)[number] | "r" | "u", Block>>;

/** Those of one space lie together, and so in huge pages, which speeds the products' random reads. */
export function allocateVectors({ range, domain }: LeastSquaresProblem): Vectors {
  const [tall, short] = [range.allocate(2), domain.allocate(IN_DOMAIN.length)];
  const named = Object.fromEntries(IN_DOMAIN.map((name, j) => [name, short.column(j)]));
  return { ...named, r: tall.column(0), u: tall.column(1) } as Vectors;
}
