import type { Block, Operator } from "@orthoblock/core";

/** A request for Y ← operator·X. */
export interface Product {
  readonly operator: Operator;
  readonly X: Block;
  readonly Y: Block;
}

/**
 * A computation that suspends at each product with A or a preconditioner. Solvers never apply an
 * operator themselves, so the same code serves callbacks, reverse communication and promises.
 */
export type Steps<Result = void> = Generator<Product, Result, void>;

/** Y ← A·X, as steps. The two blocks must not overlap. */
export type LinearMap = (X: Block, Y: Block) => Steps;

export function mapOf(operator: Operator): LinearMap {
  return function* (X, Y): Steps {
    yield { operator, X, Y };
  };
}

/** Runs `steps` to their end. This is the one call site of A and of the preconditioners. */
export function perform<Result>(steps: Steps<Result>): Result {
  try {
    for (;;) {
      const step = steps.next();
      if (step.done) return step.value;
      step.value.operator.apply(step.value.X, step.value.Y);
    }
  } finally {
    abandon(steps);
  }
}

/** Lets steps that were cut short give back what they hold. @internal */
export function abandon(steps: Generator<unknown, unknown, never>): void {
  steps.return(undefined);
}
