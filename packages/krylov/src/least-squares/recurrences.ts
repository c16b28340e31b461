// LSQR and LSMR differ only in how they turn the bidiagonal matrix into steps.
import { type Block, type Space, scaleBy } from "@orthoblock/core";
import { addMultiple, type Bidiagonalization } from "./bidiagonalization.js";
import type { Vectors } from "./problem.js";

/**
 * Starts on a new bidiagonalization. After each `advance`, the function that it returns adds a step to
 * the correction, and gives ‖Āᴴr‖ as a share of what that was at the start.
 */
export type LeastSquaresRecurrence = (
  domain: Space,
  process: Bidiagonalization,
  vectors: Vectors,
) => () => number;

/** w ← v − ratio·w */
function renew(domain: Space, w: Block, v: Block, ratio: number): void {
  scaleBy(domain, w, -ratio);
  addMultiple(domain, w, v, 1);
}

/**
 * Minimizes ‖r‖ over the Krylov space.
 *
 * @see Paige and Saunders, "LSQR: an algorithm for sparse linear equations and sparse least squares", 1982.
 */
export const lsqr: LeastSquaresRecurrence = (domain, process, vectors) => {
  const { alpha: alpha1, beta: beta1 } = process;
  const { v, correction: y, direction: w } = vectors;
  domain.copy(w, v);
  let [rhoBar, phiBar] = [alpha1, 1];
  return () => {
    const { alpha, beta } = process;
    const rho = Math.hypot(rhoBar, beta);
    const [c, s] = [rhoBar / rho, beta / rho];
    addMultiple(domain, y, w, c * phiBar * (beta1 / rho));
    renew(domain, w, v, s * (alpha / rho));
    [rhoBar, phiBar] = [-c * alpha, s * phiBar];
    return phiBar * Math.abs(c) * (alpha / alpha1);
  };
};

/**
 * Minimizes ‖Āᴴr‖, which so falls in every step.
 *
 * @see Fong and Saunders, "LSMR: an iterative algorithm for sparse least-squares problems", 2011.
 */
export const lsmr: LeastSquaresRecurrence = (domain, process, vectors) => {
  const { alpha: alpha1, beta: beta1 } = process;
  const { v, correction: y, direction: h, earlierDirection: hBar } = vectors;
  domain.copy(h, v);
  domain.clear(hBar);
  let [alphaBar, zetaBar, cBar, sBar] = [alpha1, 1, 1, 0];
  let [lastRho, lastRhoBar] = [alpha1, alpha1];
  return () => {
    const { alpha, beta } = process;
    const rho = Math.hypot(alphaBar, beta);
    const [theta, thetaBar] = [(beta / rho) * alpha, sBar * rho];
    const rhoBar = Math.hypot(cBar * rho, theta);
    [cBar, sBar] = [(cBar * rho) / rhoBar, theta / rhoBar];
    renew(domain, hBar, h, (thetaBar / lastRhoBar) * (rho / lastRho));
    addMultiple(domain, y, hBar, cBar * zetaBar * (alpha1 / rho) * (beta1 / rhoBar));
    renew(domain, h, v, theta / rho);
    [alphaBar, zetaBar] = [(alphaBar / rho) * alpha, -sBar * zetaBar];
    [lastRho, lastRhoBar] = [rho, rhoBar];
    return Math.abs(zetaBar);
  };
};
