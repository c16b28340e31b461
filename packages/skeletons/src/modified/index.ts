export { bmgs, bmgsByColumns, bmgsIro, bmgsRight } from "./bmgs.js";
export { type DynamicOptions, dynamicBmgs, dynamicBmgsWith } from "./dynamic-bmgs.js";
export { bmgsCwy, bmgsIcwy, bmgsLts, bmgsSvl } from "./low-sync-bmgs.js";
