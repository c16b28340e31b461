// The program of each rank. It takes a `Job`, and rank 0 prints the `Answer`.
import type { CsrMatrix } from "@orthoblock/core";
import { convectionDiffusion, logscaled, ones } from "@orthoblock/gallery";
import { evenShare, type MpiRanks, type Traffic, world } from "@orthoblock/mpi";
import { allocate, qr, solve } from "orthoblock";
import { time } from "../timing.js";
import type { Answer, Job, Network, Run } from "./job.js";

const job: Job = JSON.parse(process.argv[2]);
const ranks: MpiRanks = world({ ghostDepth: job.ghostDepth });
const LARGE_MESSAGE: number = 2 ** 15;

function barrier(): void {
  ranks.sum(new Float64Array(1));
}

function measureNetwork(): Network {
  const rounds = 10;
  const each = (work: () => void): number =>
    time(5, () => Array.from({ length: rounds }, work), barrier).seconds / rounds;
  const latency = each(barrier);
  const rank = ranks.rank ^ 1;
  if (ranks.size !== 2) return { latency, bandwidth: Number.NaN };
  const values = new Float64Array(LARGE_MESSAGE);
  const seconds = each(() => ranks.exchange([{ rank, values }], [{ rank, length: values.length }]));
  return { latency, bandwidth: values.byteLength / (seconds - latency) };
}

function timed<T>(
  work: () => T,
  prepare?: () => void,
): { seconds: number; result: T; traffic: Traffic } {
  let before = { ...ranks.traffic };
  const timing = time(job.repeats, work, () => {
    prepare?.();
    barrier();
    before = { ...ranks.traffic };
  });
  const traffic = { ...ranks.traffic };
  for (const key of Object.keys(traffic) as (keyof Traffic)[]) traffic[key] -= before[key];
  return { ...timing, traffic };
}

function ownRows({ rows, cols, indptr, indices, data }: CsrMatrix): CsrMatrix {
  const [from, to] = evenShare(rows, ranks);
  const [start, end] = [indptr[from], indptr[to]];
  const pointers = indptr.slice(from, to + 1).map((at) => at - start);
  return {
    rows: to - from,
    cols,
    indptr: pointers,
    indices: indices.slice(start, end),
    data: data.slice(start, end),
  };
}

function solves(): Run[] {
  const A = ownRows(convectionDiffusion(job.size, 3));
  const b = ones(A.rows);
  return Object.entries(job.solvers).map(([name, options]) => {
    const { result, ...timing } = timed(() => solve(A, b, { ...options, ranks, threads: 1 }));
    return { name, ...timing, accuracy: result.relativeResidual, iterations: result.iterations };
  });
}

function factorization([rows, cols]: readonly [number, number]): Run {
  const { data } = logscaled(rows, cols, 1e6);
  const [from, to] = evenShare(rows, ranks);
  const X = allocate(to - from, cols);
  const fill = (): void => {
    for (let j = 0; j < cols; j++)
      X.data.set(data.subarray(from + j * rows, to + j * rows), j * X.rows);
  };
  const { seconds, traffic } = timed(() => qr(X, { overwrite: true, ranks, threads: 1 }), fill);
  X.release();
  return { name: "qr", seconds, traffic };
}

const answer: Answer = {
  network: measureNetwork(),
  runs: [...solves(), ...(job.qr ? [factorization(job.qr)] : [])],
};
if (ranks.rank === 0) console.log(JSON.stringify(answer));
