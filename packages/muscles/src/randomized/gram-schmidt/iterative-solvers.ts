// Section 2.1 of Balabanov and Grigori, Randomized block Gram-Schmidt process, 2021. All of these
// rely on S being nearly orthonormal.
import {
  householderQr,
  InputError,
  type Scalar,
  Small,
  solveUpper,
  unitScale,
  vectorNorm,
} from "@orthoblock/core";
import { columnsOf } from "../sketcher.js";
import type { SmallSolver } from "./small-solver.js";

function checkSteps(steps: number): void {
  if (Number.isInteger(steps) && steps >= 1) return;
  throw new InputError(`a small solver needs a whole number of steps, at least 1, got ${steps}`);
}

function classicalSweeps(S: Small, P: Small, sweeps: number): Small {
  let C = S.adjointTimes(P);
  for (let l = 1; l < sweeps; l++) C = C.plus(S.adjointTimes(P.minus(S.times(C))));
  return C;
}

/** Algorithm 3: classical Gram-Schmidt on the sketches. It diverges once ‖S‖² exceeds 2. */
export function richardsonSolver(sweeps: number): SmallSolver {
  checkSteps(sweeps);
  return () => (S, P) => classicalSweeps(S, P, sweeps);
}

/**
 * Algorithm 4: modified Gram-Schmidt on the sketches. Each step subtracts only its own increment;
 * the printed algorithm subtracts the sum so far.
 */
export function mgsSolver(sweeps: number, by: "blocks" | "columns" = "blocks"): SmallSolver {
  checkSteps(sweeps);
  return () => (S, P, blockCuts) => {
    const cuts = by === "blocks" ? blockCuts : Array.from({ length: S.cols + 1 }, (_, j) => j);
    const C = new Small(P.arithmetic, S.cols, P.cols);
    let rest = P;
    for (let l = 0; l < sweeps; l++) {
      for (let k = 1; k < cuts.length; k++) {
        const part = columnsOf(S, cuts[k - 1], cuts[k]);
        const D = part.adjointTimes(rest);
        rest = rest.minus(part.times(D));
        C.place(cuts[k - 1], 0, C.part(cuts[k - 1], 0, D.rows, D.cols).plus(D));
      }
    }
    return C;
  };
}

/** Solves SᴴSc = Sᴴp for each column, scaled so that no square overflows. */
function onNormalEquations(solve: (normal: (x: Small) => Small, b: Small) => Small): SmallSolver {
  return () => (S, P) => {
    const { arithmetic } = P;
    const C = S.adjointTimes(P);
    for (let j = 0; j < C.cols; j++) {
      const b = columnsOf(C, j, j + 1);
      if (!(b.norm() > 0)) continue;
      const scale = unitScale(arithmetic, b.norm());
      const c = solve((x) => S.adjointTimes(S.times(x)), b.scaled(arithmetic.from(scale)));
      C.place(0, j, c.scaled(arithmetic.from(1 / scale)));
    }
    return C;
  };
}

function dot(x: Small, y: Small): Scalar {
  return x.adjointTimes(y).get(0, 0);
}

/** Conjugate gradients on the normal equations. It stops early only if the residual underflows. */
export function cgSolver(steps: number): SmallSolver {
  checkSteps(steps);
  return onNormalEquations((normal, b) => {
    const { divide, real, smallestNormal } = b.arithmetic;
    let [x, r, p, rho] = [new Small(b.arithmetic, b.rows, 1), b, b, dot(b, b)];
    for (let l = 0; l < steps && real(rho) >= smallestNormal; l++) {
      const q = normal(p);
      const [alpha, previous] = [divide(rho, dot(p, q)), rho];
      x = x.plus(p.scaled(alpha));
      r = r.minus(q.scaled(alpha));
      rho = dot(r, r);
      p = r.plus(p.scaled(divide(rho, previous)));
    }
    return x;
  });
}

/** GMRES on the normal equations. It stops early where the Krylov space does. */
export function gmresSolver(steps: number): SmallSolver {
  checkSteps(steps);
  return onNormalEquations((normal, b) => {
    const { arithmetic } = b;
    const norm = (x: Small): Scalar => vectorNorm(arithmetic, x.rows, x.data, 0);
    const unit = (x: Small): Small => x.scaled(arithmetic.divide(arithmetic.one, norm(x)));
    let [V, H] = [unit(b), new Small(arithmetic, 1, 0)];
    for (let j = 0; j < Math.min(steps, b.rows); j++) {
      const image = normal(columnsOf(V, j));
      const h = classicalSweeps(V, image, 2);
      const w = image.minus(V.times(h));
      H = H.resized(j + 2, j).beside(h.above(Small.of(arithmetic, 1, 1, () => norm(w))));
      if (!(w.norm() > Math.sqrt(b.rows) * 4 * arithmetic.unitRoundoff * image.norm())) break;
      V = V.beside(unit(w));
    }
    const { Q, R } = householderQr(H);
    return columnsOf(V, 0, H.cols).times(
      solveUpper(R, Q.resized(1, H.cols).adjoint().scaled(norm(b))),
    );
  });
}
