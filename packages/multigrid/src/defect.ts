import { type Block, Small } from "@orthoblock/core";
import type { Level } from "./parts.js";

/** Gives the step d ← A·x − b. With this sign, every correction is a subtraction. */
export function defectOf({ space, operator }: Level): (d: Block, x: Block, b: Block) => void {
  const one = Small.identity(space.arithmetic, 1);
  return (d, x, b) => {
    operator.apply(x, d);
    space.subtractProduct(d, b, one);
  };
}
