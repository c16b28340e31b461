import type { Skeleton } from "@orthoblock/core";

export const randomizedSkeletons: readonly Skeleton[] = [];
