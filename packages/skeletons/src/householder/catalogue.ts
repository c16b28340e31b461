import type { Skeleton } from "@orthoblock/core";
import {
  blockedHouseholder,
  blockedYamamoto,
  twoLevelHouseholder,
  twoLevelYamamoto,
} from "./blocked.js";
import { butterflyCaqr, caqr, caqrHr, twoLevelCaqrHr } from "./caqr.js";
import { householder } from "./left-looking.js";

export const householderSkeletons: readonly Skeleton[] = [
  householder,
  blockedHouseholder,
  blockedYamamoto,
  caqr,
  butterflyCaqr,
  caqrHr,
  twoLevelHouseholder,
  twoLevelYamamoto,
  twoLevelCaqrHr,
];
