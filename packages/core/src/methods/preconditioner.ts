import type { CsrLike } from "../matrix.js";
import type { Operator, Space } from "../space/space.js";
import type { Method } from "./facts.js";

/** A recipe for an approximate inverse. */
export interface Preconditioner extends Method {
  /**
   * The operator M⁻¹ ≈ A⁻¹ for a square, valid CSR matrix.
   *
   * @throws InputError if the recipe fails on this matrix, as at a zero pivot.
   */
  build(space: Space, A: CsrLike): Operator;
}
