export { type Grid, type GridMatrix, type GridOptions, gridOf } from "./grid/grid.js";
export { type GridQr, type GridQrOptions, gridQr } from "./grid/qr.js";
export { evenShare } from "./space/layout.js";
export type { Expected, Message, Traffic } from "./transport/communicator.js";
export { type MpiRanks, type WorldOptions, world } from "./world.js";
