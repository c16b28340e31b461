import type { Small } from "@orthoblock/core";
import { choleskyHints } from "./chol-qr-hr.js";
import { householderWithHints, type KernelOptions } from "./hints.js";
import { aggregatePanels, factorPanels } from "./panels.js";
import { type Reconstruction, reconstruction } from "./reconstruction.js";

const WIDEST_PANEL: number = 16;

/** The leading columns with Σ |r_ji|² ≤ r_ii², summed over j < i. The first always counts. */
function safeWidth(R: Small, accepted: number): number {
  let i = 1;
  while (i < accepted && R.part(0, i, i, 1).norm() <= R.magnitude(i, i)) i++;
  return i;
}

/**
 * HouseGenk of Auckenthaler et al., from the outline in Section 4.4.3 of Ballard et al.: CholQR-HR on
 * panels of up to 16 columns, each shrunk until no column loses more than half its square to the
 * earlier ones. A leading part of a Cholesky factor is one too, so shrinking costs no reduction.
 * It breaks down only at a column whose square is zero or not finite.
 */
export const houseGenk: Reconstruction<KernelOptions> = reconstruction(
  {
    id: "housegenk",
    aliases: ["HouseGenk"],
    summary: "CholQR-HR on panels that shrink until they are well conditioned",
    lossOfOrthogonality: "uκ² in the κ of the worst panel",
    holdsFor: "any κ",
  },
  (space, X, options) => {
    const factorization = factorPanels(space, X, (tail, A) => {
      const { R, accepted, top } = choleskyHints(tail, A.slice(0, Math.min(WIDEST_PANEL, A.cols)));
      const b = safeWidth(R, accepted);
      const hints = { R: R.resized(b, b), accepted: Math.min(accepted, b), top: top.resized(b, b) };
      return householderWithHints(tail, A.slice(0, b), hints, options);
    });
    return aggregatePanels(space, X, factorization);
  },
);
