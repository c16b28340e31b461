import { InputError, lookUp } from "@orthoblock/core";
import {
  cellNotes,
  type KappaCell,
  kappaFamilies,
  kappaMatrices,
  kappaSpec,
  type Measure,
  measureNames,
  methodName,
} from "@orthoblock/stability";
import type { Command } from "commander";
import { spacesFor } from "orthoblock";
import { commaList, wholeNumber, withCommonFlags } from "../flags.js";
import { colourTable } from "../plots/colour-table.js";
import { checkPlots, deliver } from "../plots/files.js";
import type { Plot } from "../plots/plot.js";
import { showStep } from "../progress.js";
import { type MeasureFlags, measuresOf, withMeasureFlag } from "../sweeps/measures.js";
import { sweepInParallel } from "../sweeps/parallel.js";
import {
  type Selection,
  type SweepFlags,
  selectionOf,
  withSweepFlags,
} from "../sweeps/selection.js";

interface Flags extends SweepFlags, MeasureFlags {
  readonly families?: readonly string[];
  readonly rows: number;
  readonly cols: number;
  readonly points: number;
}

const DEFAULTS: Selection = {
  skeletons: ["bcgs", "bcgs-pip", "bcgs-iro", "bcgs-iro-ls", "bmgs", "bmgs-cwy"],
  muscles: ["cgs", "cgs-iro", "mgs", "cholqr", "cholqr-ro", "houseqr"],
};
const BLOCK_SIZE: number = 4;
const FAMILIES: readonly string[] = kappaFamilies.map(({ id }) => id);

function tables(cells: readonly KappaCell[], measure: Measure, unitRoundoff: number): string[] {
  return [...new Set(cells.map(({ family }) => family))].map((family) =>
    colourTable({
      title: `${measureNames[measure]} by κ, ${family} matrices`,
      measure,
      unitRoundoff,
      rows: [...new Set(cells.map(methodName))].map((name) => [
        name,
        cells.filter((cell) => cell.family === family && methodName(cell) === name),
      ]),
      columnHeading: ({ kappa }) => kappa.toExponential(0).replace("+", ""),
    }),
  );
}

async function run(flags: Flags): Promise<void> {
  const { rows, cols, points, seed, precision, backend, threads, blockSize = BLOCK_SIZE } = flags;
  checkPlots(flags.out);
  const selection = selectionOf(flags, DEFAULTS);
  const [measure, second] = measuresOf(flags, ["lossOfOrthogonality"]);
  if (second) throw new InputError("a κ-plot shows one measure; its data holds all of them");
  const families = (flags.families ?? FAMILIES).map((id) => lookUp("family", id, kappaFamilies).id);
  const arithmetic = spacesFor({ precision, backend }).precision;
  const { unitRoundoff } = arithmetic;
  showStep("generating");
  const matrices = [...new Set(families)].flatMap((family) =>
    kappaMatrices(family, { rows, cols, blockSize, points, seed, precision: arithmetic }),
  );
  if (matrices.length === 0)
    throw new InputError("every matrix is singular; ask for more --points");
  const swept = await sweepInParallel({ matrices, ...selection, precision, backend, threads });
  const cells = swept.map((cell, k): KappaCell => {
    const { family, kappa } = matrices[Math.floor((k * matrices.length) / swept.length)];
    return { family, kappa, ...cell };
  });
  const title = "Stability against the condition number";
  const subtitle = `${rows}×${cols}, blocks of ${blockSize}, ${arithmetic.id}`;
  const plot: Plot = {
    title,
    spec: () => kappaSpec(cells, { title, subtitle, measure, unitRoundoff }),
    rows: cells,
    results: { rows, cols, blockSize, cells },
  };
  const text = [subtitle, ...tables(cells, measure, unitRoundoff), ...cellNotes(cells)].join(
    "\n\n",
  );
  await deliver(plot, flags, flags.out ? undefined : text);
}

export function kappaCommand(program: Command): void {
  const command = program
    .command("kappa")
    .description("draw the loss of orthogonality against the condition number")
    .option("--family, --families <ids>", `${FAMILIES.join(", ")} (default: all three)`, commaList)
    .option("--rows <count>", "of each matrix", wholeNumber(1), 100)
    .option("--cols <count>", "of each matrix", wholeNumber(2), 40)
    .option("--points <count>", "the most matrices of a family", wholeNumber(1), 16);
  withMeasureFlag(withSweepFlags(command, DEFAULTS, String(BLOCK_SIZE)), "the first");
  withCommonFlags(command, [
    "--out kappa.png",
    "--skeletons none --muscles cgs,mgs,cholqr,cholqr2,houseqr --out muscles.svg",
    "--family glued --skeletons bcgs,bcgs-pip,bcgs-pio --muscles houseqr",
  ]).action(run);
}
