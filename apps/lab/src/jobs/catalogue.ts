import type { Steps } from "./api.js";
import { convergence } from "./convergence.js";
import { heatMap } from "./heat-map.js";
import { kappa } from "./kappa.js";
import { picture } from "./picture.js";
import { readFile } from "./read-file.js";

export interface Jobs {
  readonly heatMap: typeof heatMap;
  readonly picture: typeof picture;
  readonly kappa: typeof kappa;
  readonly convergence: typeof convergence;
  readonly readFile: typeof readFile;
}

export const jobs: Jobs = { heatMap, picture, kappa, convergence, readFile };

export type RequestOf<Name extends keyof Jobs> = Parameters<Jobs[Name]>[0];
export type ValueOf<Name extends keyof Jobs> =
  ReturnType<Jobs[Name]> extends Steps<infer Value> ? Value : never;
