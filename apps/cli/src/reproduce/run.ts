// Runs the experiments of some papers on all cores, and tests the papers' claims on the points.
import { availableParallelism } from "node:os";
import { lookUp } from "@orthoblock/core";
import type { Spec } from "@orthoblock/stability";
import { showStep } from "../progress.js";
import { type Items, laneCount, serve, shareOut, type Work } from "../sweeps/share-out.js";
import { catalogue } from "./catalogue.js";
import { judge, type Verdict } from "./claims.js";
import type { Figure, Settings } from "./figure.js";
import type { Point } from "./points.js";

export interface FigureResult {
  readonly number: string;
  readonly shows: string;
  readonly setup: string;
  /** Our size beside the paper's. */
  readonly scale?: string;
  readonly changes?: string;
  readonly verdicts: readonly Verdict[];
  readonly points: readonly Point[];
  draw(): Spec[];
}

export interface PaperResult {
  readonly id: string;
  readonly citation: string;
  readonly figures: readonly FigureResult[];
}

interface Job {
  readonly ids: readonly string[];
  readonly settings: Settings;
}

/** Enough for the largest matrix of any figure, with its copies. */
const BYTES_PER_LANE: number = 2e8;

const reproducing: Work<Job, Point[]> = {
  name: "reproduction",
  itemsOf({ ids, settings }): Items<Point[]> {
    const figures = ids.flatMap((id) => lookUp("paper", id, catalogue).figures);
    const runs = figures.flatMap(({ experiment }) => experiment.runs);
    return { total: runs.length, resultAt: (index) => runs[index](settings) };
  },
  progress: (done, total) => `reproducing: run ${done} of ${total}`,
};

function scaleOf([rows, cols]: readonly [number, number], points: readonly Point[]): string {
  const ours = points.reduce((a, b) => (b.rows * b.cols > a.rows * a.cols ? b : a));
  if (ours.rows === rows && ours.cols === cols) return `${rows}×${cols}, as in the paper.`;
  const direction = ours.rows * ours.cols < rows * cols ? "down" : "up";
  return `Scaled ${direction} from ${rows}×${cols} to ${ours.rows}×${ours.cols}.`;
}

export function resultOf(figure: Figure, points: readonly Point[]): FigureResult {
  const { number, shows, size, changes, experiment, claims } = figure;
  return {
    number,
    shows,
    setup: experiment.setup,
    scale: size && scaleOf(size, points),
    changes,
    verdicts: claims.map((claim) => judge(claim, points)),
    points,
    draw: () => experiment.draw(points),
  };
}

/** The matrices are small, so each run takes one thread and the cores share out the runs. */
export async function reproduce(
  ids: readonly string[],
  { threads = availableParallelism(), ...settings }: Settings,
): Promise<PaperResult[]> {
  showStep("reproducing");
  const job = { ids, settings: { ...settings, threads: 1 } };
  const results = await shareOut(reproducing, job, laneCount(threads, BYTES_PER_LANE));
  return ids.map((id) => {
    const { citation, figures } = lookUp("paper", id, catalogue);
    const pointsOf = ({ experiment }: Figure): Point[] =>
      results.splice(0, experiment.runs.length).flat();
    return { id, citation, figures: figures.map((figure) => resultOf(figure, pointsOf(figure))) };
  });
}

serve(reproducing);
