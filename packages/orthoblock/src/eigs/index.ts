export { type EigsResult, eigs } from "./eigs.js";
export type { EigsOptions } from "./options.js";
