import {
  type Block,
  type Facts,
  type Method,
  type Process,
  type Progress,
  type Pushed,
  papers,
  type Skeleton,
  type Sketched,
  Small,
  type Space,
} from "@orthoblock/core";
import {
  leftLookingOrder,
  RandomizedReflectors,
  type RhqrOptions,
  rhqr,
} from "@orthoblock/muscles";

interface BlockRhqrOptions extends RhqrOptions {
  /** Applies all earlier reflectors from one sketch, in place of a sketch for each earlier block. */
  readonly atOnce?: boolean;
}

/** Keeps the reflectors beside the basis, and writes each block of Q as soon as it is known. */
class BlockRhqr implements Process {
  private readonly reflectors: RandomizedReflectors;
  /** Where the earlier blocks start, and last where they end. */
  private readonly cuts: number[] = [0];
  private readonly S: Small;

  constructor(
    private readonly space: Space,
    private readonly basis: Block,
    private readonly options: BlockRhqrOptions,
  ) {
    const U = space.withArithmetic(basis.arithmetic).allocate(basis.cols);
    try {
      this.reflectors = new RandomizedReflectors(space, U, options);
    } catch (error) {
      space.release(U);
      throw error;
    }
    this.S = new Small(this.reflectors.sketcher.small, this.reflectors.sketcher.size, basis.cols);
  }

  push(width: number): Pushed {
    const { basis, reflectors } = this;
    const { form, sketcher } = reflectors;
    const k = form.count;
    const M = reflectors.U.slice(k, k + width);
    this.space.copy(M, basis.slice(k, k + width));
    const cuts = this.options.atOnce && k > 0 ? [0, k] : this.cuts;
    for (let b = 1; b < cuts.length; b++)
      reflectors.reflect(M, sketcher.of(M), cuts[b - 1], cuts[b]);
    leftLookingOrder(reflectors, k + width);

    if (form.count > k) this.cuts.push(form.count);
    this.S.place(0, k, reflectors.writeQ(basis.slice(k, form.count), k));
    return {
      coefficients: form.R.part(0, k, k + width, width).in(basis.arithmetic),
      ...this.flush(),
    };
  }

  flush(): Progress {
    const { count } = this.reflectors.form;
    return { columns: count, final: count };
  }

  sketched(): Sketched {
    const { sketcher, form } = this.reflectors;
    return { sketch: sketcher.sketch, S: this.S.resized(this.S.rows, form.count) };
  }

  close(): void {
    this.space.release(this.reflectors.U);
  }
}

function blockRhqrWith(method: Method, options: BlockRhqrOptions): Skeleton {
  return {
    ...method,
    orthonormal: options.trim ? "none" : "sketch",
    defaultSketch: rhqr.defaultSketch,
    start: (space, basis) => new BlockRhqr(space, basis, options),
  };
}

const facts: Facts = {
  summary: "Block randomized Householder QR; it calls no muscle",
  paper: papers.randomizedHouseholder,
  reductions: "k + 2s − 1",
  lossOfOrthogonality: "u",
  holdsFor: "any κ",
};

/** Algorithm 4. One Ψ serves all blocks, and keeps as many rows as the whole basis has columns. */
export const blockRhqr: Skeleton = blockRhqrWith(
  { id: "brhqr", aliases: ["block RHQR", "blockRHQR"], facts },
  {},
);

/** With one T for all blocks. On single columns it is the paper's RHQR-Arnoldi, Algorithm 6. */
export const blockRhqrWy: Skeleton = blockRhqrWith(
  {
    id: "brhqr-wy",
    aliases: ["RHQR"],
    facts: {
      ...facts,
      summary: "Block RHQR that applies all earlier reflectors at once",
      reductions: "2s",
    },
  },
  { atOnce: true },
);

/** The paper only says that it can be derived. Here it is Algorithm 4 on the trimmed reflectors. */
export const trimBlockRhqr: Skeleton = blockRhqrWith(
  {
    id: "trim-brhqr",
    aliases: ["block trimRHQR"],
    facts: {
      summary: "Block RHQR with trimmed sketches: Q is only well conditioned",
      paper: facts.paper,
      reductions: facts.reductions,
    },
  },
  { trim: true },
);
