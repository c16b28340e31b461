import { lookUp, type Named } from "@orthoblock/core";
import type { Command } from "commander";
import { methods } from "orthoblock";
import { type CommonFlags, commaList, PRECISION_HELP, repeatable, wholeNumber } from "../flags.js";
import { PLOT_HELP, type PlotFlags } from "../plots/files.js";

/** Which methods a command runs, by id. A `null` skeleton stands for the muscle alone. */
export interface Selection {
  readonly skeletons: readonly (string | null)[];
  readonly muscles: readonly string[];
}

export interface SweepFlags extends CommonFlags, PlotFlags {
  readonly skeletons?: readonly string[];
  readonly muscles?: readonly string[];
  readonly blockSize?: number;
}

const NONE: string = "none";

function idsOf(kind: string, names: readonly string[], entries: readonly Named[]): string[] {
  const ids = names.flatMap((name) =>
    name === "all" ? entries.map(({ id }) => id) : lookUp(kind, name, entries).id,
  );
  return [...new Set(ids)];
}

export function selectionOf(flags: SweepFlags, defaults: Selection): Selection {
  const skeletons =
    flags.skeletons && idsOf("skeleton", flags.skeletons, [{ id: NONE }, ...methods.skeletons]);
  return {
    skeletons: skeletons?.map((id) => (id === NONE ? null : id)) ?? defaults.skeletons,
    muscles: flags.muscles ? idsOf("muscle", flags.muscles, methods.muscles) : defaults.muscles,
  };
}

export function withSweepFlags(command: Command, defaults: Selection, blockSize: string): Command {
  const listed = (ids: readonly (string | null)[]): string =>
    ids.map((id) => id ?? NONE).join(", ");
  return command
    .option(
      "--skeleton, --skeletons <ids>",
      `with commas, or all; none is the muscle alone (default: ${listed(defaults.skeletons)})`,
      commaList,
    )
    .option(
      "--muscle, --muscles <ids>",
      `with commas, or all (default: ${listed(defaults.muscles)})`,
      commaList,
    )
    .option("--block-size <count>", `columns in a block (default: ${blockSize})`, wholeNumber(1))
    .option("--precision <id>", PRECISION_HELP)
    .option("--out <OUT>", `write the figure ${PLOT_HELP}`, repeatable);
}
