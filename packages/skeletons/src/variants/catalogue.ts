import type { Skeleton } from "@orthoblock/core";
import { choleskySchemes } from "./cholesky-schemes.js";
import { bcgsImplicit, bmgsImplicit } from "./implicit-q.js";
import { bcgsIterated, bmgsIterated } from "./iterated.js";
import { bcgsIroT, bmgsT } from "./t-fix.js";

export const variantSkeletons: readonly Skeleton[] = [
  bcgsIroT,
  bmgsT,
  bcgsIterated,
  bmgsIterated,
  bcgsImplicit,
  bmgsImplicit,
  ...choleskySchemes,
];
