import { compose, type Muscle, type Skeleton } from "@orthoblock/core";
import { houseQr } from "@orthoblock/muscles";
import { checkCount, choose } from "../input/options.js";
import { methods } from "../methods.js";
import { auto } from "./auto.js";

/** How to choose a QR method. With none of these it is `auto`. */
export interface MethodOptions {
  /** Orthogonalization between blocks: an id or an object. */
  readonly skeleton?: string | Skeleton;
  /** Without a skeleton it factors the whole matrix. With one, the default is `houseqr`. */
  readonly muscle?: string | Muscle;
  /** Columns in a block, if there is a skeleton; 8 by default. */
  readonly blockSize?: number;
}

export const METHOD_KEYS: readonly string[] = ["skeleton", "muscle", "blockSize"];

export function methodOf({ skeleton, muscle, blockSize }: MethodOptions): Muscle {
  checkCount("blockSize", blockSize, 1);
  const inside =
    muscle === undefined ? undefined : choose("muscle", muscle, methods.muscles, "factor");
  if (skeleton === undefined) return inside ?? auto;
  const between = choose("skeleton", skeleton, methods.skeletons, "start");
  return compose(between, inside ?? houseQr, { blockSize: blockSize ?? 8 });
}
