import type { Skeleton } from "@orthoblock/core";
import { blockRhqr, blockRhqrWy, trimBlockRhqr } from "./block-rhqr.js";
import { rbgsExplicit, rbgsImplicit, rbgsPostponed, rtbgs } from "./low-sync-rbgs.js";
import {
  rbgs,
  rbgsCg,
  rbgsGivens,
  rbgsGmres,
  rbgsLagged,
  rbgsLaggedMixed,
  rbgsMgs,
  rbgsMixed,
  rbgsRichardson,
  rbgsThenCholQr,
} from "./rbgs.js";
import { rBcgs, rBcgs2, rBmgs } from "./sketched-product.js";

export const randomizedSkeletons: readonly Skeleton[] = [
  rbgs,
  rbgsGivens,
  rbgsRichardson,
  rbgsMgs,
  rbgsCg,
  rbgsGmres,
  rbgsMixed,
  rbgsLagged,
  rbgsLaggedMixed,
  rbgsThenCholQr,
  rbgsExplicit,
  rbgsImplicit,
  rbgsPostponed,
  rtbgs,
  rBcgs,
  rBmgs,
  rBcgs2,
  blockRhqr,
  blockRhqrWy,
  trimBlockRhqr,
];
