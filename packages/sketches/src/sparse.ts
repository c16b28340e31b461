import { InputError, papers, type Sketch } from "@orthoblock/core";
import type { SketchFamily } from "./family.js";
import { countSketchSize, gaussianSize, usualSize } from "./sizes.js";

const USUAL_NONZEROS: number = 8;

export interface SparseSignOptions {
  /** ξ, the entries in a column: 8 by default, and at most d. */
  readonly nonzeros?: number;
}

/**
 * ξ entries ±1/√ξ in each column, one in each of ξ bands of rows. No useful constants are proven for
 * it: for ε and δ it takes the Gaussian size, and unless ξ is given at least ln(m/δ)/ε entries.
 */
export function sparseSignWith({ nonzeros }: SparseSignOptions): SketchFamily {
  if (nonzeros !== undefined && !(Number.isInteger(nonzeros) && nonzeros >= 1)) {
    throw new InputError(`nonzeros must be a whole number of at least 1, got ${nonzeros}`);
  }
  return {
    id: "sparse-sign",
    facts: {
      summary: "A few random signs in each column",
      paper: papers.randomizedStep,
      reductions: "1",
    },
    sizeFor: (shape, guarantee) => (guarantee ? gaussianSize(shape, guarantee) : usualSize(shape)),
    draw({ cols, size, seed, stream, guarantee }): Sketch {
      const needed = guarantee
        ? Math.ceil(Math.log(cols / guarantee.delta) / guarantee.epsilon)
        : 0;
      const wanted = nonzeros ?? Math.max(USUAL_NONZEROS, needed);
      return { kind: "sparseSign", size, seed, stream, nonzeros: Math.min(wanted, size) };
    },
  };
}

/** The default: nearly as good as a Gaussian sketch, for 8 additions an entry of X. */
export const sparseSign: SketchFamily = sparseSignWith({});

/**
 * One random sign in each column: the fastest, but it needs about m² rows. At the default size it
 * still fails on m columns of the identity, the worst case, for up to one seed in 16.
 */
export const countSketch: SketchFamily = {
  id: "countsketch",
  aliases: ["count-sketch"],
  facts: {
    summary: "One random sign in each column",
    paper: papers.randomizedStep,
    reductions: "1",
  },
  sizeFor: (shape, guarantee) =>
    guarantee ? countSketchSize(shape, guarantee) : 8 * (shape.cols ** 2 + 4),
  draw: ({ size, seed, stream }) => ({ kind: "sparseSign", size, seed, stream, nonzeros: 1 }),
};
