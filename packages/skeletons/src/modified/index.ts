export { bmgs, bmgsRight, bmgsIro, bmgsByColumns } from "./bmgs.js";
export { bmgsSvl, bmgsLts, bmgsCwy, bmgsIcwy } from "./low-sync-bmgs.js";
export { dynamicBmgs, dynamicBmgsWith, type DynamicOptions } from "./dynamic-bmgs.js";
