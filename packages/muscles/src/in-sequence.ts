import type { Factorization, Method, Muscle } from "@orthoblock/core";

/** The muscle that runs `second` on the Q of `first`, so that R = R₂R₁. @internal */
export function inSequence(method: Method, first: Muscle, second: Muscle): Muscle {
  return {
    ...method,
    orthonormal: second.orthonormal,
    factor(space, X): Factorization {
      const once = first.factor(space, X);
      if (once.accepted === 0) return once;
      const again = second.factor(space, X.slice(0, once.accepted));
      return { R: again.R.resized(X.cols, X.cols).times(once.R), accepted: again.accepted };
    },
  };
}

/** `muscle`, run again on its own Q. */
export function twice(muscle: Muscle, method: Method = { id: `${muscle.id}-ro` }): Muscle {
  return inSequence(method, muscle, muscle);
}
