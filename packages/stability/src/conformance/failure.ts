/** The parts of the contract. */
export type Rule =
  | "runs"
  | "product"
  | "triangle"
  | "orthonormal"
  | "stability"
  | "reductions"
  | "breakdown"
  | "memory"
  | "process";

/** One broken rule, and where it broke. */
export interface Failure {
  /** The muscle's id, or skeleton∘muscle. */
  readonly method: string;
  readonly backend: string;
  readonly arithmetic: string;
  /** Describes the input, as in "24×7 in blocks of 3, 3, 1". */
  readonly input: string;
  readonly rule: Rule;
  readonly message: string;
}

/** Ends a trial at its first broken rule, because later checks build on earlier ones. */
export class Violation extends Error {
  constructor(
    readonly rule: Rule,
    message: string,
  ) {
    super(message);
  }
}

export function demand(holds: boolean, rule: Rule, message: string): asserts holds {
  if (!holds) throw new Violation(rule, message);
}
