export { type Eigensystem, eigen, eigenvalues } from "./eigen.js";
export { sortSchur } from "./reorder.js";
export { diagonalValues, type Eigenvalue, schur } from "./schur.js";
export type { Similarity } from "./similarity.js";
