import { lookUp, type Named } from "@orthoblock/core";
import type { Measure } from "@orthoblock/stability";
import type { Command } from "commander";
import { commaList } from "../flags.js";

export interface MeasureFlags {
  readonly measures?: readonly string[];
}

const MEASURES: readonly (Named & { readonly key: Measure })[] = [
  { id: "loss-of-orthogonality", aliases: ["loss"], key: "lossOfOrthogonality" },
  { id: "residual", key: "residual" },
  { id: "cholesky-residual", key: "choleskyResidual" },
];

export function measuresOf(
  { measures }: MeasureFlags,
  defaults: readonly Measure[],
): readonly Measure[] {
  return measures
    ? [...new Set(measures.map((id) => lookUp("measure", id, MEASURES).key))]
    : defaults;
}

export function withMeasureFlag(command: Command, defaults: string): Command {
  const ids = MEASURES.map(({ id }) => id).join(", ");
  return command.option(
    "--measure, --measures <ids>",
    `what to draw: ${ids} (default: ${defaults})`,
    commaList,
  );
}
