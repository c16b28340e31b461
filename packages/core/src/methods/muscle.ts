import type { Small } from "../small/small.js";
import type { Block } from "../space/block.js";
import type { Sketch } from "../space/sketch.js";
import type { Space } from "../space/space.js";
import type { Method } from "./facts.js";

/** What a method makes orthonormal: Q itself, only its sketch ΘQ, or neither. */
export type Orthonormal = "columns" | "sketch" | "none";

/** A basis Q as a sketch sees it. */
export interface Sketched {
  /** Θ. Randomized Householder QR has its Ψ here. */
  readonly sketch: Sketch;
  /** ΘQ as the method computed it, which may be in a finer arithmetic than Q. */
  readonly S: Small;
}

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
  /** The sketch of the accepted columns, from a randomized muscle that has it. */
  readonly sketched?: Sketched;
}

/** Orthogonalization inside a block. */
export interface Muscle extends Method {
  /** "columns" if absent. */
  readonly orthonormal?: Orthonormal;
  /** Marks a randomized method, and gives its Θ for a space that has none. */
  readonly defaultSketch?: (rows: number, cols: number) => Sketch;
  /**
   * Overwrites `X`, which has at least as many rows as columns, with Q. It reports a breakdown in
   * its result, and never repairs one by another method.
   */
  factor(space: Space, X: Block): Factorization;
}
