import {
  type ApproximateInverse,
  type CsrMatrix,
  InputError,
  type Method,
  type Preconditioner,
  type Space,
} from "@orthoblock/core";
import { sorted } from "@orthoblock/sparse";

/** A preconditioner whose `build` may count on typed arrays, sorted rows and no duplicates. */
export function definePreconditioner(
  method: Method & Pick<Preconditioner, "perRank">,
  build: (space: Space, A: CsrMatrix) => ApproximateInverse,
): Preconditioner {
  return {
    ...method,
    build(space, A): ApproximateInverse {
      if (A.rows === space.rows && A.cols === space.rows) return build(space, sorted(A));
      const size = `${space.rows}×${space.rows}`;
      throw new InputError(`${method.id} needs a ${size} matrix, got ${A.rows}×${A.cols}`);
    },
  };
}
