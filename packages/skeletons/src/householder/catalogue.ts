import type { Skeleton } from "@orthoblock/core";

export const householderSkeletons: readonly Skeleton[] = [];
