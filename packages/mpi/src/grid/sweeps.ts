// The passes over the panels, on a grid. `local` is the space of this rank's rows, and a block has its columns.
import { type Block, BreakdownError, type Space } from "@orthoblock/core";
import { sweepPanels } from "@orthoblock/muscles/internal";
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

/** Consecutive panels that act as one. */
type Group = readonly PanelQ[];

/**
 * The driver of one process on the grid's matrix, whose columns it updates up to the local column
 * `past`. Each of `groups` is one of its panels, and one of several is a sweep of its own.
 */
function sweep(
  plan: Plan,
  local: Space,
  A: Block,
  groups: Plan["groups"],
  past: number,
): { Q: Group; accepted: number } {
  const { across } = plan.grid;
  const factor = (group: readonly Panel[]): { Q: Group; accepted: number } => {
    const near = across.before(group[group.length - 1].end);
    if (group.length > 1)
      return sweep(
        plan,
        local,
        A,
        group.map((panel) => [panel]),
        near,
      );
    const [panel] = group;
    if (panel.owner === across.place)
      factorPanel(plan, local, A.slice(near - panel.width, near), panel);
    const Q = plan.store.broadcast(panel, A.arithmetic);
    return { Q: [Q], accepted: Q.accepted };
  };
  const { panels, accepted } = sweepPanels<Group>(widthOf(groups.flat()), (_, work) =>
    work({
      factor: (index) => ({ ...factor(groups[index]), width: widthOf(groups[index]) }),
      update(Q): void {
        const right = A.slice(across.before(Q[Q.length - 1].panel.end), past);
        update(plan, local, right, Q, "applyAdjoint");
      },
    }),
  );
  return { Q: panels.flat(), accepted };
}

function widthOf(panels: readonly Panel[]): number {
  return panels.reduce((sum, { width }) => sum + width, 0);
}

/** Overwrites `A` with R. */
export function factorOnGrid(plan: Plan, local: Space, A: Block): void {
  const { traffic } = plan.grid.column;
  const before = traffic.collectives;
  const { accepted } = sweep(plan, local, A, plan.groups, A.cols);
  if (accepted < widthOf(plan.groups.flat())) {
    throw new BreakdownError(plan.method.id, accepted, traffic.collectives - before);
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
