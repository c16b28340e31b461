import type { Named } from "../lookup.js";

/** What the literature says of a method. Listings and the manual's tables are made from it. */
export interface Facts {
  /** One line on what it does. */
  readonly summary: string;
  /** Authors, title and year. */
  readonly paper?: string;
  /** Global reductions for a block of s columns; M stands for those of one call of the muscle. */
  readonly reductions?: string;
  /** The order of ‖I − QᴴQ‖₂ in the unit roundoff u and the condition number κ. */
  readonly lossOfOrthogonality?: string;
  /** Up to which κ that bound holds. */
  readonly holdsFor?: string;
}

/** What muscles, skeletons, solvers and preconditioners have in common. */
export interface Method extends Named {
  readonly facts?: Facts;
}
