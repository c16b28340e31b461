import type { Skeleton } from "@orthoblock/core";

export const lowSyncSkeletons: readonly Skeleton[] = [];
