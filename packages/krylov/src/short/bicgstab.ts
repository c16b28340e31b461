import type { Steps } from "../driver/steps.js";
import type { Attempt } from "./attempt.js";
import {
  BREAKDOWN,
  type Fault,
  NON_FINITE,
  normIn,
  normOfSum,
  type ShortSolver,
  shortSolver,
} from "./recurrence.js";

/** The columns of each half step's Gram matrix: the shadow residual, the residual, and a product. */
const [SHADOW, R, IMAGE]: readonly number[] = [0, 1, 2];

function* stabilizedBiconjugateGradients(attempt: Attempt): Steps<Fault | undefined> {
  const { space, scalars, system, d } = attempt;
  const { subtract, multiply, divide, negate, magnitude, one } = scalars;
  const { isPreconditioned } = system;
  const { unitRoundoff } = space.arithmetic;
  const V = attempt.zeros("vectors", 3);
  const [shadow, r, image] = [SHADOW, R, IMAGE].map((j) => V.column(j));
  const others = attempt.zeros("directions", isPreconditioned ? 3 : 2);
  const [p, v] = [others.column(0), others.column(1)];
  const [fromP, fromR] = isPreconditioned ? [others.column(2), others.column(2)] : [p, r];
  for (const each of [shadow, r, p]) attempt.begin(each);
  for (;;) {
    yield* system.precondition(p, fromP);
    yield* system.multiply(fromP, image);
    space.copy(v, image);
    const G = attempt.gram(V);
    if (!G.isFinite()) return NON_FINITE;
    const [rho, sigma] = [G.get(SHADOW, R), G.get(SHADOW, IMAGE)];
    const isLost = (j: number): boolean =>
      G.magnitude(SHADOW, j) <= unitRoundoff ** 2 * normIn(G, SHADOW) * normIn(G, j);
    if (isLost(R) || isLost(IMAGE)) return BREAKDOWN;
    const alpha = divide(rho, sigma);
    const halfway = normOfSum(G, [R, one], [IMAGE, negate(alpha)]);
    if (halfway * unitRoundoff > normIn(G, SHADOW)) return BREAKDOWN;
    attempt.add(d, alpha, fromP);
    attempt.subtract(r, alpha, v);
    if (attempt.wouldEnd(halfway)) {
      yield* attempt.report(halfway);
      return undefined;
    }

    yield* system.precondition(r, fromR);
    yield* system.multiply(fromR, image);
    const H = attempt.gram(V);
    if (!H.isFinite()) return NON_FINITE;
    const omega =
      normIn(H, IMAGE) === 0 ? scalars.zero : divide(H.get(IMAGE, R), H.get(IMAGE, IMAGE));
    attempt.add(d, omega, fromR);
    attempt.subtract(r, omega, image);
    if (yield* attempt.report(normOfSum(H, [R, one], [IMAGE, negate(omega)]))) return undefined;
    if (magnitude(omega) === 0) return BREAKDOWN;
    const nextRho = subtract(H.get(SHADOW, R), multiply(omega, H.get(SHADOW, IMAGE)));
    attempt.subtract(p, omega, v);
    attempt.scale(p, divide(divide(nextRho, sigma), omega));
    attempt.add(p, one, r); // p ← r + β(p − ωv)
  }
}

/** BiCGStab, preconditioned on the right. An iteration has two products and two reductions. */
export const bicgstab: ShortSolver = shortSolver(
  {
    id: "bicgstab",
    aliases: ["Bi-CGSTAB"],
    facts: {
      summary: "Stabilized biconjugate gradients, for any A in a fixed, small memory",
      paper:
        "van der Vorst, Bi-CGSTAB: a fast and smoothly converging variant of Bi-CG for the " +
        "solution of nonsymmetric linear systems, 1992",
    },
  },
  stabilizedBiconjugateGradients,
);
