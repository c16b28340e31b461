import type { Scalar } from "@orthoblock/core";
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

/** Columns of the block whose Gram matrix is an iteration's one reduction, after two Lanczos vectors. */
const [W, Z, R]: readonly number[] = [2, 3, 4];

/**
 * The Lanczos vectors v stay unnormalized, so that βₖ = ‖vₖ‖ and αₖ come from one reduction. A column of
 * the tridiagonal matrix is therefore complete, and x gets its step, one reduction later.
 */
function* minimalResiduals(attempt: Attempt): Steps<Fault | undefined> {
  const { space, scalars, system, d } = attempt;
  const { add, subtract, multiply, divide, negate, sqrt, magnitude, one, zero } = scalars;
  const { isPreconditioned } = system;
  const V = attempt.zeros("vectors", isPreconditioned ? 5 : 3);
  const directions = attempt.zeros("directions", 2);
  const w = V.column(W);
  attempt.begin(V.column(0));
  // The rotations give the residual in the norm of M⁻¹. Its 2-norm needs the vector itself.
  if (isPreconditioned) attempt.begin(V.column(R));
  let [c, s]: Scalar[] = [negate(one), zero];
  // The unfinished column's diagonal, the last β and pivot, and the rotated right-hand side.
  let [diagonal, lastBeta, lastPivot, phi]: Scalar[] = [zero, one, one, zero];
  for (let k = 0, size = 0; ; k++) {
    const [now, other] = [k % 2, 1 - (k % 2)];
    const ofZ = isPreconditioned ? Z : now;
    const [v, z, next] = [now, ofZ, other].map((j) => V.column(j));
    const [p, lastP] = [directions.column(now), directions.column(other)];
    yield* system.precondition(v, z);
    yield* system.multiply(z, w);
    const G = attempt.gram(V);
    if (!G.isFinite()) return NON_FINITE;
    const isExhausted = k > 0 && normIn(G, now) === 0;
    const fault = isExhausted ? undefined : faultOfInverse(G, now, ofZ);
    if (fault) return fault;
    const beta = sqrt(G.get(now, ofZ));

    // What the rotation before the last makes of β, two rows and one row above the diagonal.
    let [epsilon, delta, pivot]: Scalar[] = [zero, zero, one];
    if (k === 0) phi = beta;
    else {
      [epsilon, delta] = [multiply(s, beta), negate(multiply(c, beta))];
      pivot = sqrt(add(multiply(diagonal, diagonal), multiply(beta, beta)));
      size = Math.max(size, magnitude(pivot));
      if (magnitude(pivot) <= NOISE * space.arithmetic.unitRoundoff * size) return BREAKDOWN;
      [c, s] = [divide(diagonal, pivot), divide(beta, pivot)];
      const step = divide(multiply(c, phi), pivot);
      attempt.add(d, step, lastP);
      phi = multiply(s, phi);
      let norm = magnitude(phi);
      if (isPreconditioned) {
        const kept = multiply(s, s);
        attempt.scale(V.column(R), kept);
        attempt.subtract(V.column(R), step, v); // r ← s²r − step·v
        norm = normOfSum(G, [R, kept], [now, negate(step)]);
      }
      if (yield* attempt.report(norm)) return undefined;
    }

    const [inverse, back] = [divide(one, beta), divide(beta, lastBeta)];
    // α is taken after the older vector is subtracted, which is the stable order.
    const reach = subtract(multiply(inverse, G.get(ofZ, W)), multiply(back, G.get(ofZ, other)));
    const alpha = multiply(inverse, realPart(attempt, reach));
    const above = add(multiply(c, delta), multiply(s, alpha));
    diagonal = subtract(multiply(s, delta), multiply(c, alpha));
    attempt.scale(p, negate(divide(epsilon, lastPivot)));
    attempt.subtract(p, divide(above, pivot), lastP);
    attempt.add(p, inverse, z); // p ← z/β less the two directions before it, each over its pivot
    attempt.scale(next, negate(back));
    attempt.subtract(next, multiply(alpha, inverse), v);
    attempt.add(next, inverse, w); // v ← (Az − αv)/β − (β/β₋)·v₋
    [lastBeta, lastPivot] = [beta, pivot];
  }
}

function realPart({ scalars }: Attempt, x: Scalar): Scalar {
  return scalars.multiply(scalars.from(0.5), scalars.add(x, scalars.conjugate(x)));
}

/** MINRES with one reduction an iteration. A preconditioner must be positive definite. */
export const minres: ShortSolver = shortSolver(
  {
    id: "minres",
    facts: {
      summary: "The least residual for a Hermitian A, definite or not; one reduction an iteration",
      paper: "Paige and Saunders, Solution of sparse indefinite systems of linear equations, 1975",
    },
    hermitian: true,
  },
  minimalResiduals,
);
