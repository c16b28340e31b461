import {
  type Block,
  type CsrMatrix,
  type Operator,
  type Preconditioner,
  partsOf,
  type Space,
  sibling,
  subtractApplied,
} from "@orthoblock/core";
import { inverseOf } from "./coarsest.js";
import { defectOf } from "./defect.js";
import type { Coarsening, Cycle, Level, Smoother, Unknowns } from "./parts.js";
import { product, transpose } from "./product.js";
import { relaxationOf } from "./relaxation.js";
import { arraysOf, copyOf, type SetUp } from "./set-up.js";

export interface Parts {
  readonly coarsening: Coarsening;
  readonly smoother: Smoother;
  readonly cycle: Cycle;
  readonly coarseSolver?: Preconditioner;
  readonly coarsestRows: number;
}

export interface Diagonal extends Pick<Level, "inverseDiagonal" | "scales"> {
  readonly zeros: number;
  /** The least and the largest modulus that is not zero. */
  readonly range: readonly [number, number];
}

/** A level and all below it. */
export interface Hierarchy {
  /** The rows of each level. */
  readonly sizes: readonly number[];
  /** Whether one visit solves the level. */
  readonly isExact: boolean;
  /** If it `starts`, x holds nothing yet and counts as zero. */
  visit(b: Block, x: Block, starts: boolean): void;
}

/** A coarser level that keeps more of the rows than this is not worth having. */
const LEAST_SHRINKING: number = 0.9;

/** @param above - What A was restricted from, so that a component that has shrunk to rounding is seen. */
export function diagonalOf(
  setUp: SetUp,
  A: CsrMatrix,
  above?: { readonly R: CsrMatrix; readonly scales: Float64Array },
): Diagonal {
  const [noIndices, noValues] = [new Int32Array(0), new Float64Array(0)];
  const { indptr = noIndices, indices = noIndices, data = noValues } = above?.R ?? {};
  const origin = {
    rIndptr: indptr,
    rIndices: indices,
    rValues: data,
    aScales: above?.scales ?? noValues,
  };
  const planes = partsOf(A.field);
  const [inverse, scales] = [setUp.doubles(A.rows * planes), setUp.doubles(A.rows)];
  const given = { ...arraysOf(A), ...origin, planes, inverse, scales };
  const { leastScale, largestScale, zeros } = setUp.call("findDiagonal", given, A.indices.length);
  return { inverseDiagonal: inverse, scales, zeros, range: [largestScale ** -2, leastScale ** -2] };
}

function solvedBy(M: Operator, rows: number): Hierarchy {
  return { sizes: [rows], isExact: true, visit: (b, x) => M.apply(b, x) };
}

export function hierarchyOf(
  parts: Parts,
  setUp: SetUp,
  space: Space,
  A: CsrMatrix,
  known: Unknowns & Pick<Level, "depth" | "inverseDiagonal" | "scales">,
): Hierarchy {
  const { coarsening, smoother, cycle, coarseSolver, coarsestRows } = parts;
  const [{ rows }, entries] = [A, A.indices.length];
  if (rows <= coarsestRows) {
    return solvedBy(
      coarseSolver?.build(space, copyOf(A)) ?? inverseOf(space, A, known.scales),
      rows,
    );
  }
  const loaded = { ...known, A, space, operator: space.sparseProduct(A), setUp };
  const level: Level = { ...loaded, relaxation: relaxationOf(loaded) };
  const d = space.allocate(1);
  const { before, after } = smoother(level, d);
  const { P, ...unknowns } = coarsening(level);
  setUp.takeBack(known.inverseDiagonal);
  if (P.cols === 0 || P.cols > LEAST_SHRINKING * rows) {
    const visit: Hierarchy["visit"] = (b, x, starts) => {
      before(b, x, starts);
      after(b, x);
    };
    return { sizes: [rows], isExact: false, visit };
  }

  const coarse = sibling(space, P.cols);
  const [AP, prolong] = [product(setUp, A, P), space.sparseProduct(P, coarse)];
  if (known.depth > 0) setUp.takeBack(A);
  const R = transpose(setUp, P);
  setUp.takeBack(P);
  const [galerkin, restrict] = [product(setUp, R, AP), coarse.sparseProduct(R, space)];
  const diagonal = diagonalOf(setUp, galerkin, { R, scales: known.scales });
  setUp.takeBack(R, AP, known.scales);
  const depth = known.depth + 1;
  const visits = cycle(galerkin.indices.length, entries, depth);
  const below = hierarchyOf(parts, setUp, coarse, galerkin, {
    ...unknowns,
    ...diagonal,
    depth,
  });

  const [defect, coarseB, coarseX] = [defectOf(level), coarse.allocate(1), coarse.allocate(1)];
  return {
    sizes: [rows, ...below.sizes],
    isExact: false,
    visit(b, x, starts): void {
      before(b, x, starts);
      defect(d, x, b);
      restrict.apply(d, coarseB);
      for (let k = 0; k < (below.isExact ? 1 : visits); k++) below.visit(coarseB, coarseX, k === 0);
      subtractApplied(space, prolong, coarseX, x);
      after(b, x);
    },
  };
}
