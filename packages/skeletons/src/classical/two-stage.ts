import {
  type Block,
  type Correction,
  corrected,
  InputError,
  type Method,
  type Muscles,
  type Process,
  type Progress,
  type Pushed,
  papers,
  pythagoreanPass,
  type Skeleton,
  type Space,
} from "@orthoblock/core";
import { bcgsPip } from "./bcgs-pip.js";

export interface TwoStageOptions {
  /** ŝ: the second stage runs once this many columns wait for it. 60 by default. */
  readonly panel?: number;
}

class TwoStage implements Process {
  private readonly firstStage: Process;
  private columns: number = 0;
  private final: number = 0;

  constructor(
    private readonly space: Space,
    private readonly basis: Block,
    private readonly muscles: Muscles,
    private readonly panel: number,
  ) {
    this.firstStage = bcgsPip.start(space, basis, muscles);
  }

  push(width: number): Pushed {
    const earlier = this.columns - this.final;
    const { coefficients, columns } = this.firstStage.push(width);
    this.columns = columns;
    if (columns - this.final < this.panel) return { coefficients, columns, final: this.final };
    const { from, T } = this.secondStage();
    return {
      coefficients: corrected(coefficients, { from, T }),
      columns: this.columns,
      final: this.final,
      correction: { from, T: T.resized(from + earlier, earlier) },
    };
  }

  flush(): Progress {
    const correction = this.final < this.columns ? this.secondStage() : undefined;
    return { columns: this.columns, final: this.final, correction };
  }

  private secondStage(): Correction {
    const { space, basis, final: from } = this;
    const panel = basis.slice(from, this.columns);
    const { S, D, accepted } = pythagoreanPass(
      space,
      basis.slice(0, from),
      panel,
      this.muscles.muscle,
    );
    this.columns = this.final = from + accepted;
    return { from, T: S.above(D) };
  }
}

/**
 * BCGS-PIP on each block, which keeps the basis well conditioned, and again on each big panel, which
 * makes it orthonormal. With a panel of one block it is BCGS-PIP2. Only the first block sees the muscle.
 */
export function twoStageWith(
  { panel = 60 }: TwoStageOptions,
  method: Method = { id: "two-stage" },
): Skeleton {
  if (!(Number.isInteger(panel) && panel >= 1)) {
    throw new InputError(`panel must be a whole number of at least 1, got ${panel}`);
  }
  return {
    ...method,
    start: (space, basis, muscles) => new TwoStage(space, basis, muscles, panel),
  };
}

export const twoStage: Skeleton = twoStageWith(
  {},
  {
    id: "two-stage",
    facts: {
      summary: "BCGS-PIP on each block, and again on each panel of 60 columns",
      paper: papers.twoStage,
      reductions: "≥ 1; one more for each panel",
      lossOfOrthogonality: "u",
      holdsFor: "uκ² < 1",
    },
  },
);
