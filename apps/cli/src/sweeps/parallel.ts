// Cells are shared out among the cores, which is faster than sharing out the rows of each cell: the
// small matrices and the emulated precisions run on one thread.
import { availableParallelism } from "node:os";
import type { Cell } from "@orthoblock/stability";
import { showStep } from "../progress.js";
import { type Job, planOf } from "./job.js";
import { type Items, laneCount, serve, shareOut, type Work } from "./share-out.js";

/** A lane holds the matrix, Q, a workspace and the measures' panels, in up to two words an entry. */
const COPIES_PER_LANE: number = 10;

const sweeping: Work<Job, Cell> = {
  name: "sweep",
  itemsOf(job): Items<Cell> {
    const { total, cellAt } = planOf(job);
    return { total, resultAt: cellAt };
  },
  progress: (done, total) => `sweeping: cell ${done} of ${total}`,
};

/** The cells of a job in `sweep`'s order, with the same bits for any number of threads. */
export function sweepInParallel(job: Job): Promise<Cell[]> {
  const { matrices, skeletons, muscles, threads: cores = availableParallelism() } = job;
  const bytes = matrices.reduce((sum, { matrix }) => sum + matrix.data.byteLength, 0);
  const total = matrices.length * skeletons.length * muscles.length;
  const lanes = laneCount(Math.min(cores, total), COPIES_PER_LANE * bytes);
  showStep("sweeping");
  return shareOut(sweeping, { ...job, threads: Math.floor(cores / lanes) }, lanes);
}

serve(sweeping);
