// Lifetimes shorter than that of a space.
import { InputError } from "../errors.js";
import type { Scope, Space } from "./space.js";

/** What a scope will give back, each under the object that it is known by. */
export type Holdings = Map<object, () => void>;

/**
 * A view of `space` that can give back, before the space closes, all that was allocated or loaded
 * through it or through its own views and siblings.
 *
 * @example
 * const scope = scopeIn(space);
 * const A = scope.space.sparseProduct(matrix);
 * scope.release(); // A must not be used again
 */
export function scopeIn(space: Space): Scope {
  if (space.openScope) return space.openScope();
  throw new InputError(`the back end ${space.backend} cannot free a matrix before it closes`);
}

/** Runs `load` in a new scope, which is released if that fails. */
export function loadInScope<T>(
  space: Space,
  load: (space: Space) => T,
): Scope & { readonly loaded: T } {
  const scope = scopeIn(space);
  try {
    return { ...scope, loaded: load(scope.space) };
  } catch (error) {
    scope.release();
    throw error;
  }
}
