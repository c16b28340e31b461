// The muscle factors each panel whole.
import type { Skeleton } from "@orthoblock/core";
import { compactWyOf, yamamotoOf } from "@orthoblock/muscles";
import {
  type AggregationOptions,
  configurable,
  described,
  type PanelSkeleton,
} from "./panel-skeleton.js";
import { rightLooking, twoLevel } from "./right-looking.js";

/** Algorithm 16 on one column of processes: A ← A − YTᴴYᴴA after each panel, as LAPACK's geqrf. */
export const blockedHouseholder: Skeleton = rightLooking(
  described(
    "blocked-householder",
    "2D-Householder-QR",
    "Right-looking Householder QR with compact WY updates",
    "≤ 3 + M; 2 + M if the muscle has a compact WY form",
  ),
  compactWyOf,
);

/** As `blockedHouseholder`, with each panel's Q in Yamamoto's form. */
export const blockedYamamoto: Skeleton = rightLooking(
  described(
    "blocked-yamamoto",
    "2D-Yamamoto",
    "Right-looking QR with updates in Yamamoto's form",
    "≤ 3 + M; 2 + M with the muscle yamamoto",
  ),
  yamamotoOf,
);

export const twoLevelHouseholder: PanelSkeleton<AggregationOptions> = configurable(({ panels }) =>
  twoLevel(
    described(
      "two-level-householder",
      "Two-Level-2D-Householder-QR",
      "Blocked Householder QR, with panels aggregated for the far columns",
      "≤ 3 + M",
    ),
    compactWyOf,
    panels,
  ),
);

export const twoLevelYamamoto: PanelSkeleton<AggregationOptions> = configurable(({ panels }) =>
  twoLevel(
    described(
      "two-level-yamamoto",
      "Two-Level-2D-Yamamoto",
      "Blocked Yamamoto, with panels aggregated for the far columns",
      "≤ 3 + M",
    ),
    yamamotoOf,
    panels,
  ),
);
