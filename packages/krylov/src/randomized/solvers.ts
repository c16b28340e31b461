// Arnoldi on a basis of which only the sketch is orthonormal. The small problem is the usual one, so
// GMRES minimizes ‖Θr‖, within √((1 + ε)/(1 − ε)) of the least residual, and FOM makes Θr ⊥ ΘV.
import { type Method, papers, type Skeleton } from "@orthoblock/core";
import { rCholQr, tsqrThenRCholQr } from "@orthoblock/muscles";
import { blockRhqrWy, rbgs } from "@orthoblock/skeletons";
import { arnoldiCycle } from "../arnoldi/arnoldi-cycle.js";
import { galerkin } from "../arnoldi/galerkin.js";
import { restarted } from "../driver/restarted.js";
import { ARNOLDI_OPTIONS } from "../driver/settings.js";
import type { Solver } from "../driver/solver.js";
import { type BlockOptions, blockCycle } from "../solvers/block.js";

/** What is minimized is not the true residual, which may rise for some cycles and still converge. */
export const SKETCHED_PATIENCE: number = 30;

/** The name fixes the skeleton. `gmres`, `fom` and their block forms take any other. */
const takes: readonly string[] = ARNOLDI_OPTIONS.filter((name) => name !== "skeleton");

/** GMRES and FOM on one skeleton, each for one right-hand side and for a block of them. */
function familyOf(name: string, skeleton: Skeleton, paper: string): Solver[] {
  const defaults = { skeleton, patience: SKETCHED_PATIENCE };
  return (["GMRES", "FOM"] as const).flatMap((kind) => {
    const condition = kind === "FOM" ? galerkin : undefined;
    const id = `${name}-${kind}`.toLowerCase();
    const single: Method = {
      id,
      facts: { summary: `${kind} on the ${name}-Arnoldi basis`, paper },
    };
    const block: Method = {
      id: `block-${id}`,
      facts: {
        summary: `${name}-${kind} for several right-hand sides at once`,
        paper: papers.randomizedBlock,
      },
    };
    return [
      restarted({
        ...single,
        takes,
        defaults: { ...defaults, muscle: rCholQr },
        cycle: () => arnoldiCycle({ condition }),
      }),
      restarted<BlockOptions>({
        ...block,
        takes: [...takes, "deflationTolerance"],
        defaults: { ...defaults, muscle: tsqrThenRCholQr },
        block: true,
        cycle: (settings) => blockCycle(settings, condition),
      }),
    ];
  });
}

/**
 * By randomized Gram-Schmidt and by randomized Householder QR. The papers define the GMRES of each and
 * the block forms by Gram-Schmidt; the others put the same small problems on the other basis.
 */
export const randomizedSolvers: readonly Solver[] = [
  ...familyOf("RGS", rbgs, papers.randomizedGramSchmidt),
  ...familyOf("RHQR", blockRhqrWy, papers.randomizedHouseholder),
];
