import type { Measure } from "@orthoblock/stability";
import type { Precision } from "orthoblock";

/** Everything that decides what the page shows. Methods appear by their ids. */
export interface Settings {
  /** Of the heat map: a gallery matrix with all its parameters, or `FILE`. */
  readonly matrix: string;
  /** The name of the user's file. */
  readonly file: string;
  readonly skeletons: readonly string[];
  readonly muscles: readonly string[];
  readonly precision: Precision;
  readonly blockSize: number;
  readonly measure: Measure;
  /** The selected cell. */
  readonly skeleton: string;
  readonly muscle: string;
  /** Whether the curves follow that cell's column or its row. */
  readonly compare: "skeletons" | "muscles";
  /** The A of the convergence curves, given as `matrix` is. */
  readonly system: string;
  readonly solver: string;
  readonly preconditioner: string;
  readonly restart: number;
  readonly iterations: number;
}

/** In place of a gallery matrix. */
export const FILE: string = "file";

/** In place of a skeleton or a preconditioner. */
export const NONE: string = "none";

export const DEFAULTS: Settings = {
  matrix: "glued-blocks:rows=120,cols=24,block-size=4,kappa=1e4,block-kappa=1e4",
  file: "",
  skeletons: [
    ...["bcgs", "bcgs-iro", "bcgs-iro-ls", "bcgs-pip", "bcgs-pip-iro"],
    ...["bmgs", "bmgs-svl", "bmgs-cwy"],
  ],
  muscles: ["cgs", "cgs-iro", "mgs", "mgs-svl", "cholqr", "cholqr-ro", "houseqr", "tsqr"],
  precision: "float64",
  blockSize: 4,
  measure: "lossOfOrthogonality",
  skeleton: "bmgs",
  muscle: "houseqr",
  compare: "skeletons",
  system: "rotated-simoncini:size=100",
  solver: "gmres",
  preconditioner: NONE,
  restart: 100,
  iterations: 100,
};

/** With the selection moved into the heat map, if it lies outside. */
export function withValidSelection(settings: Settings): Settings {
  const { skeletons, muscles, skeleton, muscle } = settings;
  return {
    ...settings,
    skeleton: skeletons.includes(skeleton) ? skeleton : skeletons[0],
    muscle: muscles.includes(muscle) ? muscle : muscles[0],
  };
}
