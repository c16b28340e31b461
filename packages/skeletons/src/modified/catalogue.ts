import type { Skeleton } from "@orthoblock/core";
import { bmgs, bmgsRight, bmgsIro, bmgsByColumns } from "./bmgs.js";
import { bmgsSvl, bmgsLts, bmgsCwy, bmgsIcwy } from "./low-sync-bmgs.js";
import { dynamicBmgs } from "./dynamic-bmgs.js";

export const modifiedSkeletons: readonly Skeleton[] = [bmgs, bmgsRight, bmgsIro, bmgsByColumns, bmgsSvl, bmgsLts, bmgsCwy, bmgsIcwy, dynamicBmgs];
