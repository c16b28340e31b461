import type { Skeleton } from "@orthoblock/core";
import { laggedCgs2 } from "./lagged-cgs2.js";
import { ruheCgs } from "./ruhe.js";

export const lowSyncSkeletons: readonly Skeleton[] = [ruheCgs, laggedCgs2];
