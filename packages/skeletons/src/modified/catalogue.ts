import type { Skeleton } from "@orthoblock/core";
import { bmgs, bmgsByColumns, bmgsIro, bmgsRight } from "./bmgs.js";
import { dynamicBmgs } from "./dynamic-bmgs.js";
import { bmgsCwy, bmgsIcwy, bmgsLts, bmgsSvl } from "./low-sync-bmgs.js";

export const modifiedSkeletons: readonly Skeleton[] = [
  bmgs,
  bmgsRight,
  bmgsIro,
  bmgsByColumns,
  bmgsSvl,
  bmgsLts,
  bmgsCwy,
  bmgsIcwy,
  dynamicBmgs,
];
