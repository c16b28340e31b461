// The plans of the default solver, from the cheapest to the strongest. Costs are counted, never timed,
// so the same input always takes the same course.
import {
  type CsrLike,
  InputError,
  isCsr,
  MemoryError,
  type Preconditioner,
  type Space,
} from "@orthoblock/core";
import { lu } from "@orthoblock/direct";
import { type Plan as Analysis, analyse, fromPlan } from "@orthoblock/direct/internal";
import { cg, gmres, type Solver } from "@orthoblock/krylov";
import { amg } from "@orthoblock/multigrid";
import { auto as incompleteLu, jacobi } from "@orthoblock/preconditioners";
import type { DenseLike } from "../../input/matrix.js";
import { direct } from "../direct.js";
import { lookAt } from "./look.js";

export interface Plan {
  readonly solver: Solver;
  readonly recipe?: Preconditioner;
  readonly why: string;
  /** It is given up once its rate foretells more iterations than this. */
  readonly tolerable?: number;
}

/** Each plan is answered with the iterations that it would still have needed; NaN if it was refused. */
export type Plans = Generator<Plan, void, number>;

/** One cycle of GMRES solves so few unknowns. */
const TINY: number = 30;
/** Up to this many, a mesh is factored at once; up to the next, one with nodes is analysed first. */
const SMALL: number = 3000;
const MODERATE: number = 200_000;
/** Rows whose other entries add up to less than this share of the diagonal need only Jacobi. */
const DOMINANT: number = 0.92;
const TOLERABLE = { jacobi: 120, amg: 70, patientAmg: 1000 } as const;
/** Flops of a factorization that take as long as one entry of A does in an iteration with multigrid. */
const FLOPS_AN_ENTRY: number = 100;
/** What multigrid costs without the rotations of an elastic body, with its set-up, in iterations. */
const ELASTIC_ITERATIONS: number = 100;
/** Some minutes of two cores. */
const MOST_FLOPS: number = 1e13;

function analysisOf(space: Space, A: CsrLike): Analysis | undefined {
  try {
    return analyse(space, A);
  } catch (error) {
    if (error instanceof MemoryError || error instanceof InputError) return undefined;
    throw error;
  }
}

function* sparsePlans(space: Space, A: CsrLike): Plans {
  const { mayBeDefinite, hasDiagonal, offDiagonal, isOscillatory, isLocal, hasNodes } = lookAt(A);
  // Where cg finds A indefinite another plan follows, so its own reasons never reach the caller.
  const solver = mayBeDefinite && !isOscillatory ? (cg as Solver) : gmres;
  const isDominant = hasDiagonal && offDiagonal < DOMINANT;
  if (isDominant || !isLocal) {
    const why = isDominant ? "the diagonal dominates" : "the graph is no mesh, and would fill in";
    yield { solver, recipe: hasDiagonal ? jacobi : undefined, why, tolerable: TOLERABLE.jacobi };
  }

  let analysis: Analysis | undefined;
  const isWithin = (iterations: number): boolean => {
    analysis ??= analysisOf(space, A);
    const affordable = FLOPS_AN_ENTRY * A.indices.length * iterations;
    return analysis !== undefined && analysis.flops <= Math.min(affordable, MOST_FLOPS);
  };
  let why: string;
  if (!hasDiagonal) why = "the diagonal has zeros";
  else if (isOscillatory) why = "A looks indefinite";
  else if (A.rows <= SMALL) why = "A is small";
  else if (hasNodes && A.rows <= MODERATE && isWithin(ELASTIC_ITERATIONS)) why = "its fill is low";
  else {
    const elliptic = { recipe: amg, why: "A looks like an elliptic operator" };
    const left = yield { ...elliptic, solver, tolerable: TOLERABLE.amg };
    why = "multigrid was too slow";
    if (
      !isWithin(Number.isFinite(left) ? Math.min(left, TOLERABLE.patientAmg) : TOLERABLE.patientAmg)
    ) {
      const patient = { why: "a factorization would cost more", tolerable: TOLERABLE.patientAmg };
      yield { ...elliptic, ...patient, solver: Number.isFinite(left) ? solver : gmres };
    }
  }
  if (isWithin(Number.POSITIVE_INFINITY) && analysis) {
    const refused = Number.isNaN(yield { solver: direct, recipe: fromPlan(analysis), why });
    if (!refused) return;
  }
  yield { solver: gmres, recipe: incompleteLu, why: "exact factors were out of reach" };
}

export function* plansFor(space: Space, A: DenseLike | CsrLike): Plans {
  if (isCsr(A) && A.rows > TINY) yield* sparsePlans(space, A);
  else {
    // A dense LU costs about as much as this many products.
    const tolerable = TINY + A.rows / 20;
    yield { solver: gmres, why: A.rows > TINY ? "A is dense" : "A is tiny", tolerable };
    yield { solver: direct, recipe: lu, why: "GMRES was too slow" };
  }
  // Where no x solves the system, this still lowers the residual.
  yield { solver: gmres, why: "no preconditioner served" };
}
