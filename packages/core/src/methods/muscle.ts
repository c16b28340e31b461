import type { Small } from "../small/small.js";
import type { Block } from "../space/block.js";
import type { Space } from "../space/space.js";
import type { Method } from "./facts.js";

/** What a muscle made of a block of s columns. */
export interface Factorization {
  /** s×s and upper triangular, with a real diagonal that is not negative. */
  readonly R: Small;
  /**
   * How many leading columns now hold Q. Fewer than s is a breakdown: column `accepted` of R then
   * holds the rejected column's coordinates above a zero diagonal, and later columns are unspecified.
   */
  readonly accepted: number;
  /** The triangular correction factor of the methods that keep one; the identity if absent. */
  readonly T?: Small;
  /** What ran, from a muscle that chooses among methods. */
  readonly method?: string;
}

/** Orthogonalization inside a block. */
export interface Muscle extends Method {
  /** Whether Q itself is orthonormal, which is the default, or only its sketch, or neither. */
  readonly orthonormal?: "columns" | "sketch" | "none";
  /**
   * Overwrites `X`, which has at least as many rows as columns, with Q. It reports a breakdown in
   * its result, and never repairs one by another method.
   */
  factor(space: Space, X: Block): Factorization;
}
