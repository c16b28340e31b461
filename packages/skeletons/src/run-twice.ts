import { allAtOnce, factorBlocks, type Method, type Muscle, type Skeleton } from "@orthoblock/core";
import { twice } from "@orthoblock/muscles";

/** The whole factorization, run again on its own Q. */
export function runTwice(
  skeleton: Skeleton,
  method: Method = { id: `${skeleton.id}-ro` },
): Skeleton {
  return allAtOnce(method, (space, X, widths, muscles) => {
    const once: Muscle = {
      id: skeleton.id,
      factor: (_, Y) => factorBlocks(skeleton, space, Y, widthsWithin(widths, Y.cols), muscles),
    };
    return twice(once).factor(space, X);
  });
}

/** The blocks that are left when a breakdown has cut the matrix to `cols` columns. */
function widthsWithin(widths: readonly number[], cols: number): number[] {
  let left = cols;
  return widths.flatMap((width) => {
    const kept = Math.min(width, left);
    left -= kept;
    return kept > 0 ? [kept] : [];
  });
}
