import type { Skeleton } from "@orthoblock/core";
import { bcgs } from "./classical/bcgs.js";
import { bcgsIro, bcgsIro1s, bcgsIro2s } from "./classical/bcgs-iro.js";
import { bcgsPip, bcgsPip2, bcgsPipIro } from "./classical/bcgs-pip.js";

import { householderSkeletons } from "./householder/catalogue.js";
import { lowSyncSkeletons } from "./low-sync/catalogue.js";
import { randomizedSkeletons } from "./randomized/catalogue.js";
/** Every skeleton of this package. */
export const skeletons: readonly Skeleton[] = [
  bcgs,
  bcgsIro,
  bcgsIro2s,
  bcgsIro1s,
  bcgsPip,
  bcgsPipIro,
  bcgsPip2,
  ...lowSyncSkeletons,
  ...householderSkeletons,
  ...randomizedSkeletons,
];
