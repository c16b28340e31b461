import { InputError, lookUp, type Matrix } from "@orthoblock/core";
import { type ConvergencePoint, convergencePoints, methodName } from "@orthoblock/stability";
import { methods, solve } from "orthoblock";
import type { Pair } from "../settings/pairs.js";
import type { Settings } from "../settings/settings.js";
import type { Conditions, Source, Step } from "./api.js";
import { arithmeticOf } from "./by-id.js";
import { load } from "./source.js";

interface Request
  extends Conditions,
    Pick<Settings, "solver" | "preconditioner" | "restart" | "iterations"> {
  readonly source: Source;
  readonly pairs: readonly Pair[];
}

export interface Curve {
  readonly method: string;
  readonly points: readonly ConvergencePoint[];
  /** Why there are no points. */
  readonly refusal?: string;
}

function curveOf(A: Matrix, pair: Pair, request: Request): Curve {
  const { solver, preconditioner, restart, iterations, precision, blockSize } = request;
  const { skeleton, muscle } = pair;
  const method = methodName(pair);
  if (skeleton === null) return { method, points: [], refusal: "a solver needs a skeleton" };
  const takesStep = lookUp("solver", solver, methods.solvers).takes?.includes("step");
  try {
    const result = solve(A, new Float64Array(A.rows).fill(1), {
      ...{ method: solver, skeleton, muscle, preconditioner, restart, precision },
      ...(takesStep && { step: blockSize }),
      maxIterations: iterations,
      // The methods differ only near the accuracy that they can attain.
      stop: "backward-error",
      rtol: 4 * arithmeticOf(precision).unitRoundoff,
      trace: true,
    });
    return { method, points: convergencePoints(method, result) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { method, points: [], refusal: error.message };
  }
}

/** Solves Ax = (1, …, 1)ᵀ on each pair. */
export function* convergence(request: Request): Iterable<Step<Curve>> {
  const A = load(request.source, "system");
  for (const [k, pair] of request.pairs.entries()) {
    yield { value: curveOf(A, pair, request), share: (k + 1) / request.pairs.length };
  }
}
