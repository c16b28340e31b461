import type { Skeleton } from "@orthoblock/core";
import { classicalSkeletons } from "./classical/catalogue.js";
import { householderSkeletons } from "./householder/catalogue.js";
import { lowSyncSkeletons } from "./low-sync/catalogue.js";
import { modifiedSkeletons } from "./modified/catalogue.js";
import { randomizedSkeletons } from "./randomized/catalogue.js";
import { variantSkeletons } from "./variants/catalogue.js";

/** Every skeleton of this package. */
export const skeletons: readonly Skeleton[] = [
  ...classicalSkeletons,
  ...modifiedSkeletons,
  ...variantSkeletons,
  ...lowSyncSkeletons,
  ...householderSkeletons,
  ...randomizedSkeletons,
];
