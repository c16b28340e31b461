export { families } from "./catalogue/families.js";
export type { Family, Parameter } from "./catalogue/family.js";
export { type Description, generate, parseDescription } from "./catalogue/generate.js";
export { gluedBlocks, gluedColumns, gluedPanels, piled, rankDeficient } from "./dense/blocks.js";
export {
  laplacianKrylovByPower,
  laplacianKrylovByVector,
  monomialBlocks,
  monomialSequence,
  newtonSequence,
} from "./dense/krylov.js";
export { laeuchli, perturbedLaeuchli } from "./dense/laeuchli.js";
export {
  gaussian,
  gradedRows,
  randomOrthonormal,
  shiftedUniform,
  uniform,
} from "./dense/random-entries.js";
export {
  cosineRotated,
  fourierRotated,
  rotatedSimoncini,
  rotatedSimonciniRhs,
} from "./dense/rotated-diagonals.js";
export { foxgood, hilbert, wave } from "./dense/sampled.js";
export {
  logscaled,
  logscaledSpd,
  nearRankOne,
  oneLargeSingularValue,
  oneSmallSingularValue,
  stewart,
  stewartExtreme,
  twoLargeSingularValues,
  withSingularValues,
} from "./dense/singular-values.js";
export {
  golubKlemaStewart,
  kahan,
  rotatedBidiagonal,
  rotatedDominant,
  smallPivot,
} from "./dense/triangles.js";
export {
  cluster,
  cyclicShift,
  diagonal,
  logscaledDiagonal,
  outliers,
  simoncini,
  sparseBidiagonal,
} from "./sparse/diagonals.js";
export { patchyDiffusion, recirculatingConvection, rotatedDiffusion } from "./sparse/diffusion.js";
export { elasticBeam, rigidBodyModes } from "./sparse/elasticity.js";
export { graphLaplacian, scaleFreeLaplacian } from "./sparse/graphs.js";
export {
  anisotropicDiffusion,
  badlyScaledLaplacian,
  convectionDiffusion,
  helmholtz,
  laplacian,
  undampedHelmholtz,
} from "./sparse/grids.js";
export { unstructuredDiffusion, unstructuredMesh } from "./sparse/mesh.js";
export { stokes } from "./sparse/stokes.js";
export { gaussianVector, multiply, noisySine, ones, uniformVector, unitVector } from "./vectors.js";
