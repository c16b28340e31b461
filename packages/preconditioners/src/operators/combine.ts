import {
  type ApproximateInverse,
  addProduct,
  type Block,
  type Operator,
  Small,
  type Space,
} from "@orthoblock/core";

/** Runs `work` with a block of `cols` columns that is released afterwards. */
export function withScratch(space: Space, cols: number, work: (T: Block) => void): void {
  const T = space.allocate(cols);
  try {
    work(T);
  } finally {
    space.release(T);
  }
}

/** Y ← Y + X */
export function addTo(space: Space, Y: Block, X: Block): void {
  addProduct(space, Y, X, Small.identity(Y.arithmetic, Y.cols));
}

/** Applies the operators one after the other, leaving out those that are absent. */
export function inTurn(space: Space, ...steps: readonly (Operator | undefined)[]): Operator {
  const operators = steps.filter((step) => step !== undefined);
  if (operators.length === 0) return { apply: (X, Y): void => space.copy(Y, X) };
  if (operators.length === 1) return { apply: (X, Y): void => operators[0].apply(X, Y) };
  return {
    apply: (X, Y): void =>
      withScratch(space, X.cols, (T) => {
        let source = X;
        for (const [k, operator] of operators.entries()) {
          const target = (operators.length - k) % 2 === 1 ? Y : T;
          operator.apply(source, target);
          source = target;
        }
      }),
  };
}

/** The sum of one or more operators. */
export function summed(space: Space, [first, ...others]: readonly Operator[]): Operator {
  return {
    apply: (X, Y): void =>
      withScratch(space, X.cols, (T) => {
        first.apply(X, Y);
        for (const operator of others) {
          operator.apply(X, T);
          addTo(space, Y, T);
        }
      }),
  };
}

/** after·M⁻¹·before. It splits if M⁻¹ does. */
export function between(
  space: Space,
  before: Operator | undefined,
  inverse: ApproximateInverse,
  after: Operator | undefined,
): ApproximateInverse {
  const { split, method } = inverse;
  return {
    ...inTurn(space, before, inverse, after),
    split: split && {
      left: inTurn(space, before, split.left),
      right: inTurn(space, split.right, after),
    },
    method,
  };
}

/** An operator that takes no memory until it is first applied. */
export function onFirstUse(load: () => Operator): Operator {
  let operator: Operator | undefined;
  return {
    apply(X, Y): void {
      operator ??= load();
      operator.apply(X, Y);
    },
  };
}
