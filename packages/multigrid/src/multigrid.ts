import {
  type ApproximateInverse,
  type Arithmetic,
  type Block,
  type CsrLike,
  type CsrMatrix,
  type DenseMatrix,
  float64,
  InputError,
  norms,
  type Preconditioner,
  type Space,
  scaleBy,
  unitScale,
} from "@orthoblock/core";
import { checkWhole } from "@orthoblock/core/internal";
import { asDoubles, asIndices } from "@orthoblock/kernels/internal";
import { complex, float32 } from "@orthoblock/precision";
import { smoothedAggregation } from "./coarsening/aggregation.js";
import { classicalCoarsening } from "./coarsening/classical.js";
import { wCycle } from "./cycles.js";
import { asymmetryOf, blockSizeOf, nearNullSpaceOf, reachOf } from "./detection.js";
import { type Diagonal, diagonalOf, type Hierarchy, hierarchyOf } from "./hierarchy.js";
import type { Coarsening, Cycle, Smoother, Unknowns } from "./parts.js";
import { SetUp } from "./set-up.js";
import { jacobiSmoother } from "./smoothers/polynomial.js";

export interface MultigridOptions {
  /** By default smoothed aggregation, or classical coarsening for a scalar A that is far from symmetric. */
  readonly coarsening?: Coarsening;
  readonly smoother?: Smoother;
  readonly cycle?: Cycle;
  /** For a level of at most `coarsestRows`. By default its inverse is formed. */
  readonly coarseSolver?: Preconditioner;
  readonly coarsestRows?: number;
  /** The unknowns of a node, which must be numbered together. By default the pattern tells. */
  readonly blockSize?: number;
  /** Real columns that A nearly annihilates, such as the rigid-body modes of an elastic body. */
  readonly nearNullSpace?: DenseMatrix<ArrayLike<number>>;
  /** Of the cycle. For a large A in float64 it is float32, unless the diagonal spans too much for that. */
  readonly precision?: Arithmetic;
}

const COARSEST_ROWS: number = 64;
/** The inverse of more rows takes seconds. */
const MOST_INVERTED_ROWS: number = 1000;
const MOST_VECTORS: number = 32;
/** Aggregation smooths P as if A were symmetric. In a plane the classical levels cost little more. */
const MOST_ASYMMETRY = { inPlane: 0.02, inSpace: 0.25 } as const;
const PLANAR_GROWTH: number = 3.15;
const CONVECTIVE_SWEEPS: number = 2;
/** Float32 serves a diagonal within this factor of 1, whose entries differ by less than the next. */
const SINGLE_RANGE: number = 1e15;
const SINGLE_CONTRAST: number = 1e5;
/** A smaller hierarchy stays in the cache anyway. */
const LEAST_SINGLE_ROWS: number = 10_000;

function unknownsOf(A: CsrMatrix, { scales }: Diagonal, options: MultigridOptions): Unknowns {
  const { blockSize = blockSizeOf(A), nearNullSpace: given } = options;
  if (A.rows % blockSize !== 0) {
    throw new InputError(`${A.rows} unknowns do not make nodes of ${blockSize}`);
  }
  if (!given) return { blockSize, nearNullSpace: nearNullSpaceOf(A, blockSize, scales) };
  const data = asDoubles(given.data);
  const fits = given.rows === A.rows && data.length === A.rows * given.cols;
  if (fits && data.every(Number.isFinite))
    return { blockSize, nearNullSpace: { rows: A.rows, cols: given.cols, data } };
  throw new InputError(`the near null space must be finite real columns of ${A.rows} entries`);
}

function convectionRules(A: CsrMatrix): boolean {
  const asymmetry = asymmetryOf(A);
  return (
    asymmetry > MOST_ASYMMETRY.inSpace ||
    (asymmetry > MOST_ASYMMETRY.inPlane && reachOf(A).growth <= PLANAR_GROWTH)
  );
}

function precisionFor(
  { arithmetic: outer, rows }: Space,
  { range: [least, most] }: Diagonal,
): Arithmetic {
  const isInRange = least * SINGLE_RANGE >= 1 && most <= SINGLE_RANGE;
  const suits = outer.unitRoundoff === float64.unitRoundoff && most <= SINGLE_CONTRAST * least;
  return isInRange && suits && rows >= LEAST_SINGLE_ROWS ? float32 : outer;
}

/** A cycle in a coarser arithmetic gets each column at a norm near 1. */
function cycleOn(space: Space, inner: Space, { visit }: Hierarchy): ApproximateInverse["apply"] {
  if (inner === space) {
    return (X, Y) => {
      for (let j = 0; j < X.cols; j++) visit(X.column(j), Y.column(j), true);
    };
  }
  const [b, x] = [inner.allocate(1), inner.allocate(1)];
  const isSafe = (size: number): boolean => size >= 2 ** -40 && size <= 2 ** 20;
  return (X: Block, Y: Block) => {
    const [sizes] = space.reduce(norms(X));
    for (let j = 0; j < X.cols; j++) {
      const [size, y] = [sizes.magnitude(0, j), Y.column(j)];
      const scale = isSafe(size) ? 1 : unitScale(space.arithmetic, size);
      if (scale !== 1) space.copy(y, X.column(j));
      scaleBy(space, y, scale);
      inner.copy(b, scale === 1 ? X.column(j) : y);
      visit(b, x, true);
      space.copy(y, x);
      scaleBy(space, y, 1 / scale);
    }
  };
}

function build(space: Space, given: CsrLike, options: MultigridOptions): ApproximateInverse {
  const { rows, cols, field } = given;
  if (rows !== space.rows || cols !== rows) {
    throw new InputError(`amg needs a ${space.rows}×${space.rows} matrix, got ${rows}×${cols}`);
  }
  const [indptr, indices] = [given.indptr, given.indices].map(asIndices);
  const A: CsrMatrix = { rows, cols, indptr, indices, data: asDoubles(given.data), field };
  const setUp = new SetUp(space);
  try {
    const diagonal = diagonalOf(setUp, A);
    if (diagonal.zeros > 0) checkZerosAreEmpty(A, diagonal);
    const unknowns = unknownsOf(A, diagonal, options);
    const isConvective = unknowns.blockSize === 1 && !options.nearNullSpace && convectionRules(A);
    const parts = {
      coarsening:
        options.coarsening ?? (isConvective ? classicalCoarsening() : smoothedAggregation()),
      smoother: options.smoother ?? jacobiSmoother(isConvective ? CONVECTIVE_SWEEPS : 1),
      cycle: options.cycle ?? wCycle,
      coarseSolver: options.coarseSolver,
      coarsestRows: options.coarsestRows ?? COARSEST_ROWS,
    };
    const real = options.precision ?? precisionFor(space, diagonal);
    const needsComplex = space.arithmetic.field === "complex" && real.field === "real";
    const inner = space.withArithmetic(needsComplex ? complex(real) : real);
    const hierarchy = hierarchyOf(parts, setUp, inner, A, { ...diagonal, ...unknowns, depth: 0 });
    return { apply: cycleOn(space, inner, hierarchy) };
  } finally {
    setUp.close();
  }
}

/** A row of zeros, as a lone vertex of a graph has, does no harm. */
function checkZerosAreEmpty({ rows, indptr, data, field }: CsrMatrix, { scales }: Diagonal): void {
  const parts = field === "complex" ? 2 : 1;
  for (let i = 0; i < rows; i++) {
    if (scales[i] > 0 || !data.subarray(indptr[i] * parts, indptr[i + 1] * parts).some(Boolean))
      continue;
    throw new InputError(
      `amg cannot smooth row ${i + 1} (counting from 1), whose diagonal is zero; try lu`,
    );
  }
}

/**
 * Algebraic multigrid, of which one cycle is the preconditioner. It is Hermitian if A is.
 *
 * @example
 * const elastic = amgWith({ blockSize: 3, nearNullSpace: rigidBodyModes });
 */
export function amgWith(options: MultigridOptions = {}): Preconditioner {
  const { blockSize, nearNullSpace, coarsestRows, coarseSolver } = options;
  if (blockSize !== undefined) checkWhole("blockSize", blockSize, 1, MOST_VECTORS);
  if (nearNullSpace?.cols !== undefined) {
    checkWhole("the number of near null vectors", nearNullSpace.cols, 1, MOST_VECTORS);
  }
  if (coarsestRows !== undefined) {
    checkWhole("coarsestRows", coarsestRows, 1, coarseSolver ? 2 ** 31 : MOST_INVERTED_ROWS);
  }
  return {
    id: "amg",
    facts: {
      summary:
        "One cycle of algebraic multigrid, whose iterations do not grow with the size of a PDE",
      paper:
        "Vaněk, Mandel and Brezina, Algebraic multigrid by smoothed aggregation for second and fourth order elliptic problems, 1996",
    },
    build: (space, A) => build(space, A, options),
  };
}

export const amg: Preconditioner = amgWith();
