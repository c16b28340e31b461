import type { Skeleton } from "@orthoblock/core";
import { bcgs } from "./classical/bcgs.js";
import { bcgsIro, bcgsIro1s, bcgsIro2s } from "./classical/bcgs-iro.js";
import { bcgsPip, bcgsPip2, bcgsPipIro } from "./classical/bcgs-pip.js";

/** Every skeleton of this package. */
export const skeletons: readonly Skeleton[] = [
  bcgs,
  bcgsIro,
  bcgsIro2s,
  bcgsIro1s,
  bcgsPip,
  bcgsPipIro,
  bcgsPip2,
];
