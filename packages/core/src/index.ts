export {
  type Arithmetic,
  defineArithmetic,
  type Scalar,
  type ScalarArithmetic,
  type VectorLoops,
} from "./arithmetic/arithmetic.js";
export { float64 } from "./arithmetic/float64.js";
export { hypot, isWellScaled, unitScale, vectorNorm } from "./arithmetic/scaling.js";
export { BreakdownError, InputError, MemoryError, OrthoblockError, WorkerError } from "./errors.js";
export { builtinModule, type NodeWorker, type NodeWorkerClass } from "./host.js";
export { lookUp, type Named } from "./lookup.js";
export {
  type CsrLike,
  type CsrMatrix,
  type DenseMatrix,
  type Field,
  type FloatArray,
  isCsr,
  type Matrix,
  partsOf,
} from "./matrix.js";
export { allocateArray, formatBytes, requireMemory } from "./memory.js";
export { type ComposeOptions, compose, factorBlocks } from "./methods/compose.js";
export type { Facts, Method } from "./methods/facts.js";
export {
  allAtOnce,
  type BlockFactor,
  blockwise,
  type PassSkeleton,
  type Step,
  skeletonOf,
} from "./methods/make-skeleton.js";
export type { Factorization, Muscle, Orthonormal, Sketched } from "./methods/muscle.js";
export { papers } from "./methods/papers.js";
export {
  atOnce,
  barePass,
  blockByBlock,
  byMuscle,
  byPythagoras,
  columnByColumn,
  combined,
  divideBy,
  factorByGram,
  gramFor,
  type Normalization,
  type Pass,
  type Projection,
  passOf,
  plainPass,
  project,
  pythagoreanPass,
  reorthogonalized,
  type Sweep,
  unnormalized,
} from "./methods/passes.js";
export type { ApproximateInverse, PerRank, Preconditioner } from "./methods/preconditioner.js";
export {
  type Correction,
  corrected,
  type Muscles,
  orthonormalOf,
  type Process,
  type Progress,
  type Pushed,
  type Skeleton,
} from "./methods/skeleton.js";
export { Random } from "./random.js";
export { cholesky } from "./small/cholesky.js";
export type { DenseKernels, DenseWords, TriangleForm } from "./small/dense-kernels.js";
export { givens, type Rotation, rotateRows } from "./small/givens.js";
export {
  eliminateColumn,
  householderQr,
  type Reflection,
  type Reflector,
  reflect,
  reflector,
  reflectorScale,
} from "./small/householder.js";
export { leastSingularPair, type SingularPair, spectralNorm } from "./small/singular-values.js";
export { Small } from "./small/small.js";
export { type Svd, svd } from "./small/svd.js";
export { solveUpper, solveUpperAdjoint } from "./small/triangular.js";
export {
  type Answers,
  type Ask,
  gram,
  inner,
  type LeafBounds,
  leafFactors,
  norms,
  type Posted,
  type RankTree,
  rowsOf,
  stackBounds,
} from "./space/asks.js";
export { Block } from "./space/block.js";
export { checkLeaves, checkRowRange, checkShape } from "./space/checks.js";
export type { ChainedOperation, Engine, Operation } from "./space/engine.js";
export { addProduct, loadBlock, oncePerArithmetic, readBlock, scaleBy } from "./space/helpers.js";
export { gather, sibling, subtractApplied } from "./space/operators.js";
export { answerPlainly, performPlainly, type View } from "./space/plain-operations.js";
export { sketchPlainly } from "./space/plain-sketch.js";
export { plainSpace } from "./space/plain-space.js";
export { PlainSparse } from "./space/plain-sparse.js";
export { checkPowers, finishTerm, matrixPowers, powersByProducts } from "./space/powers.js";
export { QueuedSpace, type SpaceOptions } from "./space/queued-space.js";
export {
  cutAtRanks,
  isSpread,
  type Ranks,
  type SpreadOptions,
  type SpreadSpace,
} from "./space/ranks.js";
export { post, reduceBy, withinRoom } from "./space/reductions.js";
export { type RandomSketch, type Sketch, sketchSize } from "./space/sketch.js";
export { hadamardRows, sketchScale } from "./space/sketch-entries.js";
export { type SketchOfOptions, sketchOf } from "./space/sketch-of.js";
export type {
  BlockAlgebra,
  CompoundAsk,
  LeafRoom,
  LeafWork,
  Operator,
  OperatorLoading,
  Powers,
  Recurrence,
  RowParts,
  Space,
  SparseTriangle,
  Term,
  Transfers,
  Views,
} from "./space/space.js";
