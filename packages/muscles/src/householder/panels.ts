// Right-looking QR with an implicit Q for each panel, on the rows from the panel's diagonal down.
import { type Block, type Factorization, gram, rowsOf, Small, type Space } from "@orthoblock/core";
import { BasisKernel, basisKernelResult } from "./basis-kernel.js";
import { checkTall, formQ, type ImplicitFactorization, type ImplicitQ } from "./implicit-q.js";
import { sweepPanels } from "./panel-sweep.js";
import { offsets } from "./stacks.js";

/** X = Q₁Q₂…·[R; 0]. The tall part of each Q is in its panel's columns of X, with zeros above. */
export interface PanelFactorization<Q extends ImplicitQ = ImplicitQ> extends Factorization {
  readonly panels: readonly Q[];
}

/** Gets all that is left of the matrix, and factors one or more of its leading columns. */
export type PanelFactor<Q extends ImplicitQ> = (
  tail: Space,
  A: Block,
  index: number,
) => ImplicitFactorization<Q>;

/** Factors panel after panel, each followed by the update A ← QᴴA of the columns to its right. */
export function factorPanels<Q extends ImplicitQ>(
  space: Space,
  X: Block,
  factorPanel: PanelFactor<Q>,
): PanelFactorization<Q> {
  checkTall("Householder QR by panels", X);
  const R = new Small(X.arithmetic, X.cols, X.cols);
  const swept = sweepPanels<Q>(X.cols, (start, work) =>
    space.withTail(start, [X.slice(start)], (tail, [A]) =>
      work({
        factor(index) {
          const { Q, R: diagonal, accepted } = factorPanel(tail, A, index);
          R.place(start, start, diagonal);
          return { Q, width: Q.cols, accepted };
        },
        update(Q, width): void {
          const rest = A.slice(width);
          if (rest.cols === 0) return;
          R.place(start, start + width, Q.applyAdjoint(tail, A.slice(0, width), rest));
          tail.setRows(rest, 0, new Small(X.arithmetic, width, rest.cols));
        },
      }),
    ),
  );
  return { R, ...swept };
}

/** Overwrites X with the thin Q. From the last panel back, no reflector is overwritten too early. */
export function formPanels(space: Space, X: Block, panels: readonly ImplicitQ[]): void {
  const starts = offsets(panels.map(({ cols }) => cols));
  for (const [k, Q] of [...panels.entries()].reverse()) {
    space.withTail(starts[k], [X.slice(starts[k], starts[panels.length])], (tail, [A]) => {
      const V = A.slice(0, Q.cols);
      if (A.cols > Q.cols) Q.apply(tail, V, A.slice(Q.cols));
      formQ(tail, V, Q);
    });
  }
}

/**
 * One basis and one kernel for all panels, in one reduction. The kernel is block triangular with the
 * panels' own on its diagonal, so it serves Yamamoto's form too. For Householder vectors it is the
 * T of Algorithm 22 of Ballard et al.
 */
export function aggregatePanels(
  space: Space,
  X: Block,
  { panels, R, accepted }: PanelFactorization<BasisKernel>,
): ImplicitFactorization<BasisKernel> {
  if (panels.length === 1 && panels[0].cols === X.cols) return { Q: panels[0], R, accepted };
  const Y = X.slice(
    0,
    panels.reduce((sum, { cols }) => sum + cols, 0),
  );
  const [G, Y1] = space.reduce(gram(Y), rowsOf(Y, 0, X.cols));
  const { T, S } = panels.reduce(
    (Q, next) =>
      Q.times(next, G.part(0, Q.cols, Q.cols, next.cols), Y1.part(Q.cols, 0, next.cols, Q.cols)),
    BasisKernel.empty(X.arithmetic),
  );
  return basisKernelResult(space, X, { Y1, T, S, R }, accepted);
}
