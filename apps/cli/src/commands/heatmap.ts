import {
  type Cell,
  cellNotes,
  conditionNumber,
  heatmapSpec,
  type Measure,
  measureNames,
  skeletonName,
} from "@orthoblock/stability";
import type { Command } from "commander";
import { spacesFor } from "orthoblock";
import { FILE_HELP, withCommonFlags } from "../flags.js";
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
import { BLOCK_SIZE_HELP, defaultBlockSize, loadTall } from "../sweeps/tall-input.js";

const DEFAULTS: Selection = {
  skeletons: [
    ...["bcgs", "bcgs-pip", "bcgs-pip-iro", "bcgs-iro", "bcgs-iro-ls", "bcgs-sror"],
    ...["bmgs", "bmgs-svl", "bmgs-cwy"],
  ],
  muscles: [
    "cgs",
    "cgs-iro",
    "mgs",
    "mgs-svl",
    "cholqr",
    "cholqr-ro",
    "sh-cholqr-roro",
    "houseqr",
    "tsqr",
  ],
};

function tables(
  cells: readonly Cell[],
  measures: readonly Measure[],
  unitRoundoff: number,
): string[] {
  const rows = [...new Set(cells.map(skeletonName))].map(
    (name) => [name, cells.filter((cell) => skeletonName(cell) === name)] as const,
  );
  return measures.map((measure) =>
    colourTable({
      title: measureNames[measure],
      measure,
      unitRoundoff,
      rows,
      columnHeading: ({ muscle }) => muscle,
    }),
  );
}

async function run(file: string, flags: SweepFlags & MeasureFlags): Promise<void> {
  const { precision, backend, threads } = flags;
  checkPlots(flags.out);
  const selection = selectionOf(flags, DEFAULTS);
  const measures = measuresOf(flags, ["lossOfOrthogonality", "residual"]);
  const { id, unitRoundoff } = spacesFor({ precision, backend }).precision;
  const matrix = await loadTall(file, flags.seed);
  const { rows, cols } = matrix;
  const { blockSize = defaultBlockSize(cols) } = flags;
  const matrices = [{ id: file, matrix, blockSize }];
  const cells = await sweepInParallel({ matrices, ...selection, precision, backend, threads });
  showStep("measuring κ");
  const kappa = conditionNumber(matrix, { threads });
  const condition = Number.isFinite(kappa)
    ? `κ = ${kappa.toExponential(1).replace("+", "")}`
    : "singular";
  const subtitle = `${rows}×${cols}, ${condition}, blocks of ${blockSize}, ${id}`;
  const plot: Plot = {
    title: file,
    spec: () => heatmapSpec(cells, { title: file, subtitle, measures, unitRoundoff }),
    rows: cells,
    results: { rows, cols, kappa, blockSize, cells },
  };
  const text = [subtitle, ...tables(cells, measures, unitRoundoff), ...cellNotes(cells)].join(
    "\n\n",
  );
  await deliver(plot, flags, flags.out ? undefined : text);
}

export function heatmapCommand(program: Command): void {
  const command = program
    .command("heatmap")
    .description("draw the stability of skeletons against muscles on one matrix")
    .argument("<FILE>", FILE_HELP);
  withMeasureFlag(withSweepFlags(command, DEFAULTS, BLOCK_SIZE_HELP), "the first two");
  withCommonFlags(command, [
    "gallery:laeuchli",
    "X.npy --block-size 10 --out map.png --out map.csv",
    "gallery:glued --skeletons all --muscles cholqr,houseqr --precision float32 --out map.html",
  ]).action(run);
}
