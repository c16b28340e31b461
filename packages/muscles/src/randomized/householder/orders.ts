// The orders in which randomized Householder QR can work through a block.
import { columnsOf } from "../sketcher.js";
import type { RandomizedReflectors } from "./reflectors.js";

/** Makes the reflectors up to column `to - 1`, or until a breakdown. Earlier ones are applied already. */
export type Order = (reflectors: RandomizedReflectors, to: number) => void;

/** Algorithms 3 and 11: a column meets all reflectors at once, when its turn comes. @internal */
export const leftLookingOrder: Order = (reflectors, to) => {
  const { U, sketcher } = reflectors;
  const from = reflectors.form.count;
  for (let j = from; j < to; j++) {
    const w = U.column(j);
    if (j > from) reflectors.reflect(w, sketcher.of(w), from, j); // w ← w − UTᴴ(ΨU)ᴴΨw
    if (!reflectors.eliminate(sketcher.of(w))) return;
  }
};

/** Left-looking, with the first sketch of the next column in the reduction of this one's second. */
export const laggedOrder: Order = (reflectors, to) => {
  const { U, sketcher } = reflectors;
  const from = reflectors.form.count;
  for (let j = from; j < to; j++) {
    const Z = sketcher.of(U.slice(j, Math.min(j + 2, to)));
    if (!reflectors.eliminate(columnsOf(Z, 0, 1))) return;
    reflectors.reflect(U.slice(j + 1, j + Z.cols), columnsOf(Z, 1), from, j + 1);
  }
};

/** Algorithms 2 and 10: each reflector is applied at once to all later columns, sketched afresh. */
export const rightLookingOrder: Order = (reflectors, to) => {
  const { U, sketcher } = reflectors;
  for (let j = reflectors.form.count; j < to; j++) {
    const Z = sketcher.of(U.slice(j, to));
    if (!reflectors.eliminate(columnsOf(Z, 0, 1))) return;
    reflectors.reflect(U.slice(j + 1, to), columnsOf(Z, 1), j, j + 1);
  }
};
