// Sweeps of scaled Jacobi are only products, so they run on all threads and share passes over memory.
import { type Block, InputError, scaleBy, subtractApplied } from "@orthoblock/core";
import { defectOf } from "../defect.js";
import type { Smoother } from "../parts.js";

/** The share of the spectrum that coarser levels are trusted with, for one sweep and for more. */
const SMOOTH_SHARE = { single: 1 / 4, several: 1 / 8 } as const;

/** Sweeps of one weight, which also suit a spectrum that leaves the real axis. */
export function jacobiSmoother(sweeps: number = 1): Smoother {
  return sweepsAt(sweeps, () => (1 + SMOOTH_SHARE.single) / 2);
}

/** Sweeps weighted by the roots of a Chebyshev polynomial, for a Hermitian A. */
export function chebyshevSmoother(sweeps: number = 2): Smoother {
  const share = sweeps === 1 ? SMOOTH_SHARE.single : SMOOTH_SHARE.several;
  return sweepsAt(
    sweeps,
    (k) => (1 + share + (1 - share) * Math.cos((Math.PI * (k + 0.5)) / sweeps)) / 2,
  );
}

/** @param rootOf - The eigenvalue that sweep k removes, as a share of the largest. */
function sweepsAt(sweeps: number, rootOf: (k: number) => number): Smoother {
  if (!(Number.isInteger(sweeps) && sweeps >= 1 && sweeps <= 16)) {
    throw new InputError(`sweeps must be a whole number from 1 to 16, got ${sweeps}`);
  }
  return (level, d) => {
    const { space, relaxation } = level;
    const { W, radius } = relaxation;
    const weights = Array.from({ length: sweeps }, (_, k) => 1 / (radius * rootOf(k)));
    const defect = defectOf(level);
    const smooth = (b: Block, x: Block, starts: boolean): void => {
      for (const [k, weight] of weights.entries()) {
        if (starts && k === 0) {
          W.apply(b, x);
          scaleBy(space, x, weight);
          continue;
        }
        defect(d, x, b);
        scaleBy(space, d, weight);
        subtractApplied(space, W, d, x);
      }
    };
    return { before: smooth, after: (b, x) => smooth(b, x, false) };
  };
}
