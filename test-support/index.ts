export * from "./data.js";
export * from "./matrices.js";
export * from "./measures.js";
export * from "./mpi.js";
export * from "./tools.js";
