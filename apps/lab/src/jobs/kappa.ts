import { type KappaCell, kappaFamilies, kappaMatrices, sweep } from "@orthoblock/stability";
import type { Pair } from "../settings/pairs.js";
import type { Conditions, Step } from "./api.js";
import { arithmeticOf, muscleOf, skeletonOf } from "./by-id.js";

interface Request extends Conditions {
  readonly pairs: readonly Pair[];
  readonly rows: number;
  readonly cols: number;
}

const POINTS: number = 12;

/** The cells of each matrix of each family in turn. */
export function* kappa(request: Request): Iterable<Step<KappaCell[]>> {
  const { pairs, rows, cols, blockSize } = request;
  const precision = arithmeticOf(request.precision);
  for (const [done, { id }] of kappaFamilies.entries()) {
    const members = kappaMatrices(id, { rows, cols, blockSize, precision, points: POINTS });
    for (const [k, member] of members.entries()) {
      const cells = pairs.flatMap(({ skeleton, muscle }) =>
        sweep({
          matrices: [member],
          skeletons: [skeletonOf(skeleton)],
          muscles: [muscleOf(muscle)],
          precisions: [precision],
        }),
      );
      yield {
        value: cells.map((cell) => ({ ...cell, family: member.family, kappa: member.kappa })),
        share: (done + (k + 1) / members.length) / kappaFamilies.length,
      };
    }
  }
}
