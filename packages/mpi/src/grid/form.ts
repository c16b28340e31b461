import {
  type Block,
  type Factorization,
  readBlock,
  type Small,
  type Space,
} from "@orthoblock/core";
import type { BasisKernel } from "@orthoblock/muscles";
import type { Panel } from "./panel.js";

/** (I − YTYᴴ)·diag(S, I), with one rank's rows of Y. */
export interface Reflectors {
  readonly Y: Small;
  readonly T: Small;
  readonly S: Small;
}

/** What one row of the grid needs of a panel's Q. */
export interface PanelQ {
  readonly panel: Panel;
  readonly reflectors: readonly Reflectors[];
}

export interface FactoredPanel extends Factorization {
  readonly reflectors: readonly Reflectors[];
}

export type Direction = "apply" | "applyAdjoint";

/** How a grid column finds a panel's Q, and applies it. Each `tail` has one rank's rows of the panel. */
export interface PanelForm {
  /** Uses `X` up. R is needed only on the rank that has the diagonal block. */
  factor(tail: Space, X: Block, panel: Panel): FactoredPanel;
  /** The rows of each Y that `factor` gives in this row of the grid. */
  heights(panel: Panel): number[];
  /** B ← QB or QᴴB, where Q is the product of the panels' own. `tail` is that of the first. */
  update(tail: Space, B: Block, group: readonly PanelQ[], direction: Direction): void;
}

export function reflectorsOf(space: Space, Y: Block, { T, S }: BasisKernel): Reflectors {
  return { Y: readBlock(space, Y), T, S };
}
