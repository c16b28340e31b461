import type { Cycle } from "./parts.js";

/** Visits each level once. */
export const vCycle: Cycle = () => 1;

/**
 * Visits a level twice where it has under a third of the entries above it, so that the work stays
 * linear. Unlike a V-cycle's, its rate does not fall with the number of levels.
 */
export const wCycle: Cycle = (entries, entriesAbove) => (3 * entries < entriesAbove ? 2 : 1);
