import { solve } from "orthoblock";
import { trueResidual } from "../measure/true-residual.js";
import { loadSparse, type Sparse } from "./matrices.js";

/** A run of GMRES with b = ones, as every contestant gets it. */
export interface Task {
  readonly matrix: Sparse;
  readonly title: string;
  readonly restart: number;
  readonly rtol: number;
  readonly maxIterations: number;
  /** The largest true residual of a right answer. */
  readonly limit: number;
}

const RESTART: number = 30;
/** Peers stop on an estimate of the residual, and schemes round differently. */
const SLACK: number = 1.1;
const ROUNDING_LEVEL: number = 1e-12;

export function toTolerance(matrix: Sparse, rtol: number, restart: number = RESTART): Task {
  const title = `GMRES(${restart}) to ${rtol.toExponential()}, ${matrix.title}`;
  return { matrix, title, restart, rtol, maxIterations: 3000, limit: SLACK * rtol };
}

/** A right answer is as good as that of an untimed GMRES with CGS2. */
export function forIterations(matrix: Sparse, maxIterations: number = 120): Task {
  const A = loadSparse(matrix);
  const options = { restart: RESTART, rtol: 0, maxIterations };
  const b = new Float64Array(A.rows).fill(1);
  const { x } = solve(A, b, { ...options, method: "gmres", skeleton: "cgs2" });
  const title = `GMRES(${RESTART}), ${maxIterations} iterations, ${matrix.title}`;
  return { matrix, title, ...options, limit: SLACK * trueResidual(A, x) + ROUNDING_LEVEL };
}
