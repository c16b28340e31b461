// Stewart's step: project until a pass keeps half of the vector, and replace a vector that has sunk
// to the roundoff of where it began by a random one of that size.
import {
  type Block,
  type Factorization,
  InputError,
  norms,
  type Projection,
  project,
  Random,
  Small,
  type Space,
} from "@orthoblock/core";
import { divideByNorm } from "../gram-schmidt/by-columns.js";

/** @internal */
export interface ReplacementOptions {
  /** δ: a vector below δ·ε times its reference norm is replaced. 1 by default; 0 spares all but zero. */
  readonly tolerance?: number;
  /** Of the random vectors; 0 by default. */
  readonly seed?: number;
}

/** Far more than a finite vector needs: each pass that fails halves it, or replaces it. */
const MOST_PASSES: number = 100;

/** Stewart's step with its settings, for one run of a method. @internal */
export class Replacement {
  private readonly tolerance: number;
  private readonly seed: number;

  constructor(
    private readonly space: Space,
    { tolerance = 1, seed = 0 }: ReplacementOptions,
  ) {
    if (!(tolerance >= 0)) throw new InputError(`tolerance must not be negative, got ${tolerance}`);
    this.tolerance = tolerance;
    this.seed = seed;
  }

  /** x = QS + qD for one column. `reference` is its norm before any earlier projection. */
  step(Q: Block, x: Block, reference: number = 0): Projection {
    const { space } = this;
    const { arithmetic } = x;
    const epsilon = 2 * arithmetic.unitRoundoff;
    let S = new Small(arithmetic, Q.cols, 1);
    // x stays a unit vector, and `size` is its weight, so that no pass underflows.
    let size = this.normalize(x);
    if (size.magnitude(0, 0) === 0) this.randomize(x);
    let nu = Math.max(reference, size.magnitude(0, 0));

    for (let pass = 0; pass < MOST_PASSES && size.isFinite(); pass++) {
      if (Q.cols === 0) return { S, D: size, accepted: 1 };
      S = S.plus(project(space, [Q], x)[0].times(size));
      const before = pass === 0 ? nu : size.magnitude(0, 0);
      const kept = this.normalize(x);
      size = kept.times(size);
      const [share, after] = [kept.magnitude(0, 0), size.magnitude(0, 0)];
      if (share > 0.5 && after >= before / 2) return { S, D: size, accepted: 1 };
      if (share > 0 && (nu === 0 || after > this.tolerance * nu * epsilon)) continue;
      nu *= epsilon;
      size = Small.of(arithmetic, 1, 1, () => arithmetic.from(nu));
      this.randomize(x);
    }
    return { S, D: new Small(arithmetic, 1, 1), accepted: 0 };
  }

  /** Factors a block by one step a column. `references` are the columns' earlier norms. */
  factor(X: Block, references?: Small): Factorization {
    const R = new Small(X.arithmetic, X.cols, X.cols);
    for (let j = 0; j < X.cols; j++) {
      const { S, D, accepted } = this.step(X.slice(0, j), X.column(j), references?.magnitude(0, j));
      R.place(0, j, S.above(D));
      if (accepted === 0) return { R, accepted: j };
    }
    return { R, accepted: X.cols };
  }

  /** Returns the norm, and divides by it if it can. */
  private normalize(x: Block): Small {
    const [norm] = this.space.reduce(norms(x));
    divideByNorm(this.space, x, norm);
    return norm;
  }

  private randomize(x: Block): void {
    const { space } = this;
    const { first, rows } = space.share;
    // The count only rises, so no block gets a vector that an earlier block has already taken.
    const random = new Random(this.seed, space.reductions);
    const data = Float64Array.from({ length: rows }, (_, i) => random.uniform(first + i) - 0.5);
    space.write(x, { rows, cols: 1, data });
    this.normalize(x);
  }
}
