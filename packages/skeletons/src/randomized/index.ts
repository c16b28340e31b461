export { blockRhqr, blockRhqrWy, trimBlockRhqr } from "./block-rhqr.js";
export {
  type RtbgsOptions,
  rbgsExplicit,
  rbgsImplicit,
  rbgsPostponed,
  rtbgs,
  rtbgsWith,
} from "./low-sync-rbgs.js";
export {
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
export { rBcgs, rBcgs2, rBmgs } from "./sketched-product.js";
