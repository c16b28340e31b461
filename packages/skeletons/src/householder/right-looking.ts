import { allAtOnce, type Method, type Muscle, type Muscles, type Skeleton } from "@orthoblock/core";
import {
  aggregatePanels,
  type BasisKernel,
  factorPanels,
  formPanels,
  type ImplicitFactor,
  type ImplicitQ,
  type PanelFactor,
} from "@orthoblock/muscles";

/** How a skeleton factors a panel with a muscle, and so in which form it applies the panel's Q. */
export type PanelMethod<Q extends ImplicitQ = ImplicitQ> = (muscle: Muscle) => ImplicitFactor<Q>;

interface Panel<Q extends ImplicitQ = ImplicitQ> {
  readonly width: number;
  readonly factor: ImplicitFactor<Q>;
}

function panelsOf<Q extends ImplicitQ>(
  panelMethod: PanelMethod<Q>,
  widths: readonly number[],
  { muscle, firstMuscle = muscle }: Muscles,
): Panel<Q>[] {
  return widths.map((width, k) => ({ width, factor: panelMethod(k === 0 ? firstMuscle : muscle) }));
}

function inTurn<Q extends ImplicitQ>(panels: readonly Panel<Q>[]): PanelFactor<Q> {
  return (tail, A, k) => panels[k].factor(tail, A.slice(0, panels[k].width));
}

/** Several panels as one, whose Q has one basis and one kernel. */
function aggregated(panels: readonly Panel<BasisKernel>[]): Panel {
  return {
    width: panels.reduce((sum, { width }) => sum + width, 0),
    factor: (space, X) => aggregatePanels(space, X, factorPanels(space, X, inTurn(panels))),
  };
}

function skeletonOfPanels(
  method: Method,
  plan: (widths: readonly number[], muscles: Muscles) => Panel[],
): Skeleton {
  return allAtOnce(method, (space, X, widths, muscles) => {
    const { R, accepted, panels } = factorPanels(space, X, inTurn(plan(widths, muscles)));
    formPanels(space, X, panels);
    return { R, accepted };
  });
}

/** Each block is a panel, whose Qᴴ updates all later columns. Q is formed at the end. */
export function rightLooking(method: Method, panelMethod: PanelMethod): Skeleton {
  return skeletonOfPanels(method, (widths, muscles) => panelsOf(panelMethod, widths, muscles));
}

/** Algorithm 23 of Ballard et al.: far columns get one update for each `count` panels. */
export function twoLevel(
  method: Method,
  panelMethod: PanelMethod<BasisKernel>,
  count: number,
): Skeleton {
  return skeletonOfPanels(method, (widths, muscles) => {
    const panels = panelsOf(panelMethod, widths, muscles);
    return Array.from({ length: Math.ceil(panels.length / count) }, (_, k) =>
      aggregated(panels.slice(k * count, (k + 1) * count)),
    );
  });
}
