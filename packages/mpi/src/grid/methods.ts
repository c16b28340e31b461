// The skeletons of one process that have a form on a grid, under the same ids.
import { InputError, lookUp, type Muscle, type Named } from "@orthoblock/core";
import { compactWyOf, houseQr, tsqrHr, yamamoto, yamamotoOf } from "@orthoblock/muscles";
import { basisForm } from "./basis-form.js";
import { checkCounts } from "./checks.js";
import type { PanelForm } from "./form.js";
import { treeForm } from "./tree-form.js";

export interface GridMethodOptions {
  /** `caqr-hr` (default), `caqr`, `blocked-householder` or `blocked-yamamoto`. */
  readonly skeleton?: string;
  /** Factors the panels of the last two, in place of `houseQr` and `yamamoto`. */
  readonly muscle?: Muscle;
  /** Two-level aggregation: the far columns get one update for this many panels; 1 by default. */
  readonly panels?: number;
}

export interface GridMethod {
  readonly id: string;
  readonly form: PanelForm;
  readonly panels: number;
}

interface GridSkeleton extends Named {
  readonly form: PanelForm | ((muscle?: Muscle) => PanelForm);
}

const SKELETONS: readonly GridSkeleton[] = [
  {
    id: "blocked-householder",
    aliases: ["2D-Householder-QR", "2D-Householder"],
    form: (muscle = houseQr) => basisForm(compactWyOf(muscle)),
  },
  {
    id: "blocked-yamamoto",
    aliases: ["2D-Yamamoto"],
    form: (muscle = yamamoto) => basisForm(yamamotoOf(muscle)),
  },
  { id: "caqr", aliases: ["CAQR"], form: treeForm },
  { id: "caqr-hr", aliases: ["CAQR-HR"], form: basisForm(tsqrHr.factorImplicit) },
];

export function gridMethodOf(options: GridMethodOptions): GridMethod {
  const { skeleton = "caqr-hr", muscle, panels = 1 } = options;
  const { id, form } = lookUp("skeleton", skeleton, SKELETONS);
  checkCounts(1, { panels });
  if (form === treeForm && panels > 1) {
    throw new InputError("caqr's trees cannot be aggregated; use caqr-hr with panels above 1");
  }
  if (muscle === undefined) return { id, form: typeof form === "function" ? form() : form, panels };
  if (typeof form !== "function") {
    throw new InputError(`${id} takes no muscle; blocked-householder and blocked-yamamoto do`);
  }
  if (typeof muscle?.factor !== "function") {
    throw new InputError("muscle must be an object, such as cholQr2 of @orthoblock/muscles");
  }
  return { id: `${id} with ${muscle.id}`, form: form(muscle), panels };
}
