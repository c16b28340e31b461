import { papers } from "@orthoblock/core";
import type { Guarantee, Shape, SketchFamily } from "./family.js";
import { hadamardSize } from "./sizes.js";

const LEAST_BLOCK: number = 1024;

function powerOfTwoFrom(least: number): number {
  return 2 ** Math.ceil(Math.log2(least));
}

/**
 * On m columns of the identity, the kept rows must between them show all m patterns of signs. As in
 * collecting coupons that takes m·ln m rows, and each further m divide the odds of a miss by e.
 */
function sizeFor(shape: Shape, guarantee?: Guarantee): number {
  const m = shape.cols + 4;
  return guarantee ? hadamardSize(shape, guarantee) : Math.ceil(m * (Math.log(m) + 12));
}

/**
 * The subsampled randomized Hadamard transform: random signs, a Hadamard matrix, and d of its rows.
 * A length that is no power of two is padded with zeros, which is the partial SRHT.
 */
export const srht: SketchFamily = {
  id: "srht",
  aliases: ["P-SRHT", "partial SRHT"],
  facts: {
    summary: "Subsampled randomized Hadamard transform, padded to a power of two",
    paper: papers.randomizedGramSchmidt,
    reductions: "1",
  },
  sizeFor,
  draw: ({ rows, size, seed, stream }) => ({
    kind: "hadamard",
    size,
    seed,
    stream,
    order: powerOfTwoFrom(Math.max(rows, size)),
  }),
};

/**
 * The sum of an SRHT of each block of rows. All keep the same rows, under random signs of their own.
 * The paper only names it; here the blocks' length follows from d alone, never from the number of
 * ranks. For ε and δ it takes the size of the SRHT, which is not proven for it.
 */
export const blockSrht: SketchFamily = {
  id: "block-srht",
  aliases: ["BSRHT"],
  facts: {
    summary: "Sum of the SRHTs of blocks of rows",
    paper: papers.adaptiveStep,
    reductions: "1",
  },
  sizeFor,
  draw: ({ size, seed, stream }) => ({
    kind: "hadamard",
    size,
    seed,
    stream,
    order: powerOfTwoFrom(Math.max(size, LEAST_BLOCK)),
  }),
};
