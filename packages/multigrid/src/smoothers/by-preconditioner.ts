import { type Block, type Preconditioner, Small } from "@orthoblock/core";
import { defectOf } from "../defect.js";
import type { Smoother } from "../parts.js";
import { copyOf } from "../set-up.js";

/** One step x ← x + M⁻¹(b − A·x) with any preconditioner. For CG, M must be Hermitian. */
export function smoothingBy(recipe: Preconditioner): Smoother {
  return (level, d) => {
    const { space, A } = level;
    const M = recipe.build(space, copyOf(A));
    const [defect, step, one] = [
      defectOf(level),
      space.allocate(1),
      Small.identity(space.arithmetic, 1),
    ];
    const after = (b: Block, x: Block): void => {
      defect(d, x, b);
      M.apply(d, step);
      space.subtractProduct(x, step, one);
    };
    return { before: (b, x, starts) => (starts ? M.apply(b, x) : after(b, x)), after };
  };
}
