import { type FloatArray, InputError } from "@orthoblock/core";
import { abandon, type Indefinite } from "@orthoblock/krylov";
import { isList } from "../input/matrix.js";
import type { ArrayOf, Precision } from "../precisions.js";
import { rethrow, together } from "../ranks.js";
import {
  type Answer,
  FunctionOperator,
  type OperatorFunction,
  type ProductRequest,
  type Role,
} from "./function-operator.js";
import type { SolveResult } from "./loaded-problem.js";
import type {
  HermitianMethod,
  SolveMethod,
  SolveOptions,
  SolveOptionsFor,
} from "./method-options.js";
import type { CheckedOperator, OperatorInput } from "./operators.js";
import {
  type Columns,
  columnsOf,
  type Problem,
  problemOf,
  type RightHandSides,
} from "./problem.js";
import { solveOnce } from "./solve.js";

/** A solve that is suspended at a request. `next` takes the answer, unless it is in `out`. */
export type Requests<
  Data extends FloatArray = Float64Array,
  Own extends Indefinite = never,
> = Generator<ProductRequest, SolveResult<Data, Own>, Answer>;

/** An `OperatorFunction` that may return a promise. */
export type AsyncOperatorFunction = (
  x: Float64Array,
  out: Float64Array,
) => Answer | Promise<Answer>;

/** Stands for an operator whose products are requested from the caller. */
const requested: OperatorFunction = () => {
  throw new InputError("this solver applies operators itself, so it cannot suspend");
};

/** A matrix with arrays of its own. Anything else stays as it is. */
function copyOf<T extends CheckedOperator | undefined>(matrix: T): T {
  if (typeof matrix !== "object") return matrix;
  const copies = Object.entries(matrix).map(([key, value]) => [
    key,
    isList(value) ? ((value as Partial<number[]>).slice?.() ?? Array.from(value)) : value,
  ]);
  return Object.fromEntries(copies);
}

function* requestsOf(problem: Problem, columns: Columns): Requests<FloatArray, Indefinite> {
  const steps = solveOnce(problem, columns);
  try {
    for (;;) {
      const step = steps.next();
      if (step.done) return step.value;
      const { operator, X, Y } = step.value;
      if (operator instanceof FunctionOperator && operator.map === requested) {
        for (let j = 0; j < X.cols; j++) {
          operator.accept(yield operator.request(X.column(j)), Y.column(j));
        }
      } else operator.apply(X, Y);
    }
  } catch (error) {
    return rethrow(problem.options, error);
  } finally {
    abandon(steps);
  }
}

/**
 * Reverse communication: a solve that suspends whenever it needs a product with A. With
 * `preconditioner: "request"` it also asks for the preconditioner, on the given `side`. Run it to its
 * end or call `return`, because its memory is not garbage collected.
 *
 * @see Frayssé, Giraud and Gratton, "Algorithm 881: a set of flexible GMRES routines for real and
 *   complex arithmetics on high-performance computers", 2008. Inner products stay with the back end.
 * @example
 * const requests = solveByRequests(b, { rtol: 1e-10 });
 * let step = requests.next();
 * while (!step.done) step = requests.next(multiply(step.value.x));
 * const { x, converged } = step.value;
 */
export function solveByRequests<P extends Precision = "float64">(
  b: RightHandSides,
  options?: SolveOptionsFor<Exclude<SolveMethod, HermitianMethod>, P>,
): Requests<ArrayOf<P>>;
/** The same, for a method that may find A or the preconditioner indefinite. */
export function solveByRequests<P extends Precision = "float64">(
  b: RightHandSides,
  options: SolveOptionsFor<HermitianMethod, P>,
): Requests<ArrayOf<P>, Indefinite>;
/** The same, for a method that is known only at run time, or one of your own. */
export function solveByRequests<P extends Precision = "float64">(
  b: RightHandSides,
  options?: SolveOptions<P>,
): Requests<ArrayOf<P>>;
export function solveByRequests<P extends Precision = "float64">(
  b: RightHandSides,
  options: SolveOptions<P> = {},
): Requests<ArrayOf<P>, Indefinite> {
  const inverse = options?.side === "split" ? { left: requested, right: requested } : requested;
  const own =
    options?.preconditioner === "request" ? { ...options, preconditioner: inverse } : options;
  return together(options, () => {
    // Nothing is loaded before the first `next`, by when the caller may have reused its arrays.
    const problem = problemOf(requested, own);
    const { M } = problem;
    const columns = columnsOf(b, options);
    return requestsOf(
      {
        ...problem,
        M: "recipe" in M ? M : { left: copyOf(M.left), right: copyOf(M.right) },
        options: { ...problem.options },
      },
      { b: copyOf(columns.b), x0: copyOf(columns.x0) },
    );
  }) as Requests<ArrayOf<P>>;
}

/**
 * As `solve`, where A and the preconditioner may be functions that return promises. The work between
 * their calls still runs on this thread.
 *
 * @example
 * const { x } = await solveAsync(async (x) => await remoteProduct(x), b);
 */
export function solveAsync<P extends Precision = "float64">(
  A: OperatorInput<AsyncOperatorFunction>,
  b: RightHandSides,
  options?: SolveOptionsFor<Exclude<SolveMethod, HermitianMethod>, P, AsyncOperatorFunction>,
): Promise<SolveResult<ArrayOf<P>>>;
/** The same, for a method that may find A or the preconditioner indefinite. */
export function solveAsync<P extends Precision = "float64">(
  A: OperatorInput<AsyncOperatorFunction>,
  b: RightHandSides,
  options: SolveOptionsFor<HermitianMethod, P, AsyncOperatorFunction>,
): Promise<SolveResult<ArrayOf<P>, Indefinite>>;
/** The same, for a method that is known only at run time, or one of your own. */
export function solveAsync<P extends Precision = "float64">(
  A: OperatorInput<AsyncOperatorFunction>,
  b: RightHandSides,
  options?: SolveOptions<P, AsyncOperatorFunction>,
): Promise<SolveResult<ArrayOf<P>>>;
export async function solveAsync<P extends Precision = "float64">(
  A: OperatorInput<AsyncOperatorFunction>,
  b: RightHandSides,
  options: SolveOptions<P, AsyncOperatorFunction> = {},
): Promise<SolveResult<ArrayOf<P>, Indefinite>> {
  const [problem, columns] = together(
    options,
    () => [problemOf(A as OperatorInput, options as SolveOptions), columnsOf(b, options)] as const,
  );
  const functions: Partial<Record<Role, AsyncOperatorFunction>> = {};
  const byRequest = <T extends CheckedOperator | undefined>(role: Role, operator: T): T => {
    if (typeof operator !== "function") return operator;
    functions[role] = operator;
    return requested as T;
  };
  const { M } = problem;
  const requests = requestsOf(
    {
      ...problem,
      A: byRequest("A", problem.A),
      M:
        "recipe" in M ? M : { left: byRequest("left", M.left), right: byRequest("right", M.right) },
    },
    columns,
  );
  try {
    let step = requests.next();
    while (!step.done) {
      const { operator, x, out } = step.value;
      const map = functions[operator] as AsyncOperatorFunction;
      step = requests.next(await map(x, out));
    }
    return step.value as SolveResult<ArrayOf<P>>;
  } catch (error) {
    return rethrow(options, error);
  } finally {
    abandon(requests);
  }
}
