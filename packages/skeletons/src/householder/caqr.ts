// Each panel is a TSQR whatever the muscle, which factors the leaves of the tree. Its reductions are
// therefore local. With houseqr these are the paper's algorithms, on one column of processes.
import {
  type BasisKernel,
  type ImplicitQ,
  type TreeQ,
  tsqrHr,
  tsqrWith,
} from "@orthoblock/muscles";
import {
  type AggregationOptions,
  configurable,
  described,
  type LeafOptions,
  type PanelSkeleton,
} from "./panel-skeleton.js";
import { type PanelMethod, rightLooking, twoLevel } from "./right-looking.js";

function scattered(Q: TreeQ): ImplicitQ {
  return {
    cols: Q.cols,
    apply: Q.apply.bind(Q),
    applyAdjoint: Q.applyAdjointScattered.bind(Q),
    applyToTop: Q.applyToTop.bind(Q),
  };
}

function byTsqrHr(leaves: number | undefined): PanelMethod<BasisKernel> {
  return (leafMuscle) => tsqrHr.with({ leaves, leafMuscle }).factorImplicit;
}

/** Algorithm 18: TSQR of each panel, and the update through its tree. The muscle factors the leaves. */
export const caqr: PanelSkeleton<LeafOptions> = configurable(({ leaves }) =>
  rightLooking(
    described("caqr", "CAQR", "TSQR panels, with updates through their trees", "3"),
    (leafMuscle) => tsqrWith({ leaves, leafMuscle }).factorImplicit,
  ),
);

/** Algorithm 20: CAQR on butterflies, whose share of an update is scattered over the leaves. */
export const butterflyCaqr: PanelSkeleton<LeafOptions> = configurable(({ leaves }) =>
  rightLooking(
    described("butterfly-caqr", "Butterfly-CAQR", "CAQR with scattered butterfly updates", "4"),
    (leafMuscle) => (space, X) => {
      const panel = tsqrWith({ leaves, leafMuscle, tree: "butterfly" }).factorImplicit(space, X);
      return { ...panel, Q: scattered(panel.Q) };
    },
  ),
);

/** Algorithm 21: TSQR-HR of each panel, and a compact WY update. The muscle factors the leaves. */
export const caqrHr: PanelSkeleton<LeafOptions> = configurable(({ leaves }) =>
  rightLooking(
    described("caqr-hr", "CAQR-HR", "TSQR-HR panels, with compact WY updates", "3"),
    byTsqrHr(leaves),
  ),
);

/** Algorithm 23. */
export const twoLevelCaqrHr: PanelSkeleton<LeafOptions & AggregationOptions> = configurable(
  ({ leaves, panels }) =>
    twoLevel(
      described(
        "two-level-caqr-hr",
        "Two-Level-CAQR-HR",
        "CAQR-HR, with panels aggregated for the far columns",
        "≤ 3",
      ),
      byTsqrHr(leaves),
      panels,
    ),
);
