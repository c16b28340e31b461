// Experiments that are sweeps of skeletons and muscles over gallery matrices.
import { lookUp, type Muscle, type Skeleton } from "@orthoblock/core";
import {
  type Cell,
  conditionNumber,
  heatmapSpec,
  kappaSpec,
  type Measure,
  methodName,
  sweep,
} from "@orthoblock/stability";
import { methods, spacesFor } from "orthoblock";
import type { Experiment, Settings } from "../figure.js";
import type { Point } from "../points.js";
import { type Axes, drawCurves } from "./curves.js";
import { denseMatrix, spanOf } from "./matrices.js";

/** Without skeletons each muscle factors the whole matrix. */
interface Methods {
  readonly skeletons?: readonly (string | Skeleton)[];
  readonly muscles: readonly (string | Muscle)[];
}

interface Input {
  readonly matrix: string;
  readonly blockSize?: number;
}

export function inputsOf(matrices: readonly string[], blockSize?: number): Input[] {
  return matrices.map((matrix) => ({ matrix, blockSize }));
}

type CellPoint = Cell & Point;

function cellsOf(
  { matrix: id, blockSize }: Input,
  { skeletons, muscles }: Methods,
  { seed, backend, threads }: Settings,
): CellPoint[] {
  const matrix = denseMatrix(id, seed);
  const cells = sweep({
    matrices: [{ id, matrix, blockSize }],
    skeletons: skeletons?.map((each) =>
      typeof each === "string" ? lookUp("skeleton", each, methods.skeletons) : each,
    ),
    muscles: muscles.map((each) =>
      typeof each === "string" ? lookUp("muscle", each, methods.muscles) : each,
    ),
    openSpace: spacesFor({ backend }).openSpace,
    threads,
  });
  const { rows, cols } = matrix;
  return cells.map((cell) => {
    if (cell.status === "refused") throw new Error(`${methodName(cell)} on ${id}: ${cell.reason}`);
    return { method: methodName(cell), rows, cols, blockSize, ...cell };
  });
}

function setupOf(inputs: readonly Input[]): string {
  const sizes = [...new Set(inputs.flatMap(({ blockSize }) => blockSize ?? []))];
  const blocks = sizes.length > 0 ? `, in blocks of ${sizes.join(", ")}` : "";
  return spanOf(inputs.map(({ matrix }) => matrix)) + blocks;
}

export function heatmap(plan: Input & Required<Methods>): Experiment<CellPoint> {
  return {
    setup: setupOf([plan]),
    runs: plan.skeletons.map(
      (skeleton) => (settings) => cellsOf(plan, { ...plan, skeletons: [skeleton] }, settings),
    ),
    draw: (cells) => [heatmapSpec(cells)],
  };
}

interface KappaPlan extends Methods {
  readonly inputs: readonly Input[];
  /** A plot for each; by default the loss of orthogonality. */
  readonly measures?: readonly Measure[];
}

export function kappaPlot(plan: KappaPlan): Experiment<CellPoint & { kappa: number }> {
  const { inputs, measures = ["lossOfOrthogonality"] } = plan;
  const [family] = inputs[0].matrix.split(":");
  return {
    setup: setupOf(inputs),
    runs: inputs.map((input) => (settings) => {
      const kappa = conditionNumber(denseMatrix(input.matrix, settings.seed), settings);
      return cellsOf(input, plan, settings).map((cell) => ({ ...cell, kappa }));
    }),
    draw(points) {
      const cells = points.map((point) => ({ ...point, family }));
      return measures.map((measure) => kappaSpec(cells, { measure }));
    },
  };
}

/** Measures against the block size or the number of columns. */
export function sweepCurves(plan: Methods & Axes & { inputs: readonly Input[] }): Experiment {
  return {
    setup: setupOf(plan.inputs),
    runs: plan.inputs.map(
      (input) => (settings) =>
        cellsOf(input, plan, settings).map((cell) => ({ ...cell, columns: cell.cols })),
    ),
    draw: (points) => drawCurves(plan, points),
  };
}
