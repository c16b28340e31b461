import type { Cell } from "@orthoblock/stability";
import { arithmeticOf } from "../jobs/by-id.js";
import type { MatrixFacts } from "../jobs/heat-map.js";
import type { Lab } from "../state/lab.js";

interface HeatMapResults {
  /** Row by row, as far as they are known. */
  readonly cells: readonly Cell[];
  readonly facts?: MatrixFacts;
}

export function heatMapResults({ tasks }: Lab): HeatMapResults {
  const { values } = tasks.heatMap;
  return {
    cells: values.filter((value) => "status" in value),
    facts: values.find((value) => "kappa" in value),
  };
}

export function unitRoundoffOf({ settings }: Lab): number {
  return arithmeticOf(settings.precision).unitRoundoff;
}
