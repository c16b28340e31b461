export {
  blockedHouseholder,
  blockedYamamoto,
  twoLevelHouseholder,
  twoLevelYamamoto,
} from "./blocked.js";
export { butterflyCaqr, caqr, caqrHr, twoLevelCaqrHr } from "./caqr.js";
export { householder } from "./left-looking.js";
export type { AggregationOptions, LeafOptions, PanelSkeleton } from "./panel-skeleton.js";
