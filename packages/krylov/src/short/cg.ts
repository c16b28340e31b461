import type { Block, Scalar } from "@orthoblock/core";
import type { Steps } from "../driver/steps.js";
import type { Attempt } from "./attempt.js";
import {
  BREAKDOWN,
  type Fault,
  faultOfInverse,
  NOISE,
  NON_FINITE,
  normIn,
  normOfSum,
  type ShortSolver,
  shortSolver,
} from "./recurrence.js";

/** The columns of the block whose Gram matrix is an iteration's one reduction. */
const [R, W, S, Z]: readonly number[] = [0, 1, 2, 3];

/**
 * pᴴAp from a product of its own, for where the recurrence's value is lost to cancellation or is not
 * positive. Only this may call A indefinite. It leaves Ap in `s`.
 *
 * @param sizeOfA - A lower bound on ‖A‖₂.
 */
function* measureCurvature(
  attempt: Attempt,
  p: Block,
  s: Block,
  sizeOfA: number,
): Steps<Fault | { curvature: Scalar }> {
  const { space, scalars, system } = attempt;
  const pair = attempt.zeros("curvature", 2);
  yield* system.multiply(p, s);
  space.copy(pair.column(0), p);
  space.copy(pair.column(1), s);
  const G = attempt.gram(pair);
  const curvature = scalars.real(G.get(0, 1));
  if (curvature > 0) return { curvature: G.get(0, 1) };
  // A semidefinite A has ‖Ap‖² ≤ ‖A‖·pᴴAp.
  const noise = NOISE * space.arithmetic.unitRoundoff * sizeOfA * G.magnitude(0, 0);
  const isIndefinite = curvature < -noise || G.magnitude(1, 1) > noise * sizeOfA;
  return isIndefinite ? { reason: "indefinite-matrix" } : BREAKDOWN;
}

function* conjugateGradients(attempt: Attempt): Steps<Fault | undefined> {
  const { space, scalars, system, d } = attempt;
  const { add, multiply, divide, negate, conjugate, real, one, zero } = scalars;
  const V = attempt.zeros("vectors", system.isPreconditioned ? 4 : 3);
  const ofZ = system.isPreconditioned ? Z : R;
  const [r, w, s, z] = [R, W, S, ofZ].map((j) => V.column(j));
  const p = attempt.zeros("directions", 1);
  attempt.begin(r);
  let curvature: Scalar | undefined; // pᴴAp
  for (let sizeOfA = 0; ; ) {
    yield* system.precondition(r, z);
    yield* system.multiply(z, w);
    const G = attempt.gram(V);
    if (!G.isFinite()) return NON_FINITE;
    // Rounding may have hidden from the last prediction how far the residual fell.
    if (curvature !== undefined && attempt.wouldEnd(normIn(G, R))) return undefined;
    const fault = faultOfInverse(G, R, ofZ);
    if (fault) return fault;
    sizeOfA = Math.max(sizeOfA, normIn(G, W) / normIn(G, ofZ));

    const coupling = G.get(S, ofZ);
    const beta: Scalar = curvature === undefined ? zero : negate(divide(coupling, curvature));
    attempt.scale(p, beta);
    attempt.add(p, one, z); // p ← z + βp
    attempt.scale(s, beta);
    attempt.add(s, one, w); // s ← w + βs = Ap
    curvature = add(G.get(ofZ, W), multiply(beta, conjugate(coupling)));
    if (!(real(curvature) > NOISE * space.arithmetic.unitRoundoff * G.magnitude(ofZ, W))) {
      const measured = yield* measureCurvature(attempt, p, s, sizeOfA);
      if ("reason" in measured) return measured;
      ({ curvature } = measured);
    }
    const alpha = divide(G.get(ofZ, R), curvature);
    attempt.add(d, alpha, p);
    attempt.subtract(r, alpha, s);
    const step = negate(alpha);
    const norm = normOfSum(G, [R, one], [W, step], [S, multiply(step, beta)]);
    if (yield* attempt.report(norm)) return undefined;
  }
}

/**
 * Conjugate gradients with one reduction an iteration. Each direction is made conjugate to the last by
 * an inner product of its own, so the preconditioner may be rounded, or vary a little.
 *
 * @see Notay, "Flexible conjugate gradients", 2000.
 */
export const cg: ShortSolver = shortSolver(
  {
    id: "cg",
    aliases: ["PCG", "conjugate-gradients"],
    facts: {
      summary:
        "Conjugate gradients, for a Hermitian positive definite A; one reduction an iteration",
      paper: "Chronopoulos and Gear, s-step iterative methods for symmetric linear systems, 1989",
    },
    hermitian: true,
  },
  conjugateGradients,
);
