export { evenShare } from "./space/layout.js";
export type { Expected, Message, Traffic } from "./transport/communicator.js";
export { type MpiRanks, type WorldOptions, world } from "./world.js";
