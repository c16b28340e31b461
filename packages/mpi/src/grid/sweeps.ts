// The passes over the panels. `local` is the space of this rank's rows, and a block has its columns.
import { type Block, BreakdownError, type Space } from "@orthoblock/core";
import type { Direction, PanelQ } from "./form.js";
import type { Grid } from "./grid.js";
import type { GridMethod } from "./methods.js";
import type { Panel } from "./panel.js";
import type { PanelStore } from "./panel-store.js";

/** A factorization, under way or done. */
export interface Plan {
  readonly grid: Grid;
  readonly method: GridMethod;
  /** The panels, as they are aggregated. */
  readonly groups: readonly (readonly Panel[])[];
  readonly store: PanelStore;
}

function update(
  { method }: Plan,
  local: Space,
  B: Block,
  group: readonly PanelQ[],
  direction: Direction,
): void {
  if (B.cols === 0) return; // So it is for the whole grid column.
  local.withTail(group[0].panel.firstRow, [B], (tail, [lower]) =>
    method.form.update(tail, lower, group, direction),
  );
}

/** Replaces a panel with its diagonal block of R. */
function factorPanel({ method, store }: Plan, local: Space, columns: Block, panel: Panel): void {
  local.withTail(panel.firstRow, [columns], (tail, [X]) => {
    const factored = method.form.factor(tail, X, panel);
    store.keep(panel, factored);
    tail.clear(X);
    if (panel.place === 0) tail.setRows(X, 0, factored.R);
  });
}

/** Overwrites `A` with R: Algorithms 16, 18 and 21 of Ballard et al., and with groups Algorithm 23. */
export function factorOnGrid(plan: Plan, local: Space, A: Block): void {
  const { across, column } = plan.grid;
  const collectivesBefore = column.traffic.collectives;
  for (const group of plan.groups) {
    const far = across.before(group[group.length - 1].end);
    const factored = group.map((panel) => {
      const near = across.before(panel.end);
      if (panel.owner === across.place)
        factorPanel(plan, local, A.slice(near - panel.width, near), panel);
      const Q = plan.store.broadcast(panel, A.arithmetic);
      if (Q.accepted < panel.width) {
        const reductions = column.traffic.collectives - collectivesBefore;
        throw new BreakdownError(plan.method.id, panel.start + Q.accepted, reductions);
      }
      update(plan, local, A.slice(near, far), [Q], "applyAdjoint");
      return Q;
    });
    update(plan, local, A.slice(far), factored, "applyAdjoint");
  }
}

/**
 * B ← QB or QᴴB.
 *
 * @param isIdentity - Then a group leaves the columns to its left alone, which are zero in its rows.
 */
export function applyOnGrid(
  plan: Plan,
  local: Space,
  B: Block,
  direction: Direction,
  isIdentity: boolean = false,
): void {
  for (const group of direction === "apply" ? [...plan.groups].reverse() : plan.groups) {
    const first = isIdentity ? plan.grid.across.before(group[0].start) : 0;
    const factored = group.map((panel) => plan.store.broadcast(panel, B.arithmetic));
    update(plan, local, B.slice(first), factored, direction);
  }
}
