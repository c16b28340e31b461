// One rank's part of each kind of work. Importing this file starts MPI.
import type { CsrMatrix, FloatArray } from "@orthoblock/core";
import { evenShare, type MpiRanks, type Traffic, world } from "@orthoblock/mpi";
import { allocate, type QrResult, qr, type SolveResult, solve } from "orthoblock";
import { loadSparse, loadTall, type Tall } from "../inputs/matrices.js";
import { secondsOf } from "../measure/clock.js";
import type { Check } from "../measure/contestant.js";
import { trueResidual } from "../measure/true-residual.js";
import { qrError, rowsOf } from "../ours/qr.js";
import { MESSAGE_WORDS, type RankWork } from "../ours/ranks.js";
import { optionsOf } from "../ours/solve.js";

export interface Part {
  run(): number;
  check(): Omit<Check, "limit">;
  close?(): void;
}

const NETWORK_ROUNDS: number = 20;
const all: MpiRanks = world();

function afterBarrier(work: () => void): number {
  all.sum(new Float64Array(1));
  return secondsOf(work);
}

/** The whole column-major matrix, of which each rank has its even share of the rows. */
function assembled(own: FloatArray, rows: number, cols: number): Float64Array {
  const [from, to] = evenShare(rows, all);
  const whole = new Float64Array(rows * cols);
  for (let j = 0; j < cols; j++) {
    const column = new Float64Array(rows);
    column.set(own.subarray(j * (to - from), (j + 1) * (to - from)), from);
    whole.set(all.sum(column), j * rows);
  }
  return whole;
}

function ownRows({ rows, cols, indptr, indices, data }: CsrMatrix): CsrMatrix {
  const [from, to] = evenShare(rows, all);
  const [start, end] = [indptr[from], indptr[to]];
  return {
    rows: to - from,
    cols,
    indptr: indptr.slice(from, to + 1).map((at) => at - start),
    indices: indices.slice(start, end),
    data: data.slice(start, end),
  };
}

function solving({ task, options, ghostDepth }: Extract<RankWork, { kind: "solve" }>): Part {
  const ranks = world({ ghostDepth });
  const whole = loadSparse(task.matrix);
  const A = ownRows(whole);
  const b = new Float64Array(A.rows).fill(1);
  let result: SolveResult<FloatArray>;
  let before: Traffic;
  return {
    run: () =>
      afterBarrier(() => {
        before = { ...ranks.traffic };
        result = solve(A, b, { ...optionsOf(task), ...options, ranks, threads: 1 });
      }),
    check(): Omit<Check, "limit"> {
      const traffic = { ...ranks.traffic };
      for (const key of Object.keys(traffic) as (keyof Traffic)[]) traffic[key] -= before[key];
      return {
        error: trueResidual(whole, assembled(result.x, whole.rows, 1)),
        detail: `${result.backend}, ${result.iterations} iterations`,
        ...(ranks.rank === 0 && { traffic }),
      };
    },
  };
}

function factoring(matrix: Tall): Part {
  const X = loadTall(matrix);
  const { rows, cols } = X;
  const [from, to] = evenShare(rows, all);
  const [own, Y] = [rowsOf(X, from, to), allocate(to - from, cols)];
  let result: QrResult;
  return {
    run(): number {
      Y.data.set(own.data);
      return afterBarrier(() => {
        result = qr(Y, { overwrite: true, ranks: all, threads: 1 });
      });
    },
    check: () => ({
      error: qrError(X, { rows, cols, data: assembled(Y.data, rows, cols) }, result.R),
      detail: result.backend,
    }),
    close: () => Y.release(),
  };
}

/** @param transfer - Returns by how much what arrived differs from what should have. */
function communicating(transfer: () => number): Part {
  let error = Number.NaN;
  const rounds = (): void => {
    for (let round = 0; round < NETWORK_ROUNDS; round++) error = Math.abs(transfer());
  };
  return { run: () => afterBarrier(rounds) / NETWORK_ROUNDS, check: () => ({ error }) };
}

export function partOf(work: RankWork): Part {
  if (work.kind === "solve") return solving(work);
  if (work.kind === "qr") return factoring(work.matrix);
  if (work.kind === "reduction") {
    return communicating(() => all.sum(Float64Array.of(1))[0] - all.size);
  }
  const [rank, values] = [all.rank ^ 1, new Float64Array(MESSAGE_WORDS).fill(all.rank)];
  return communicating(
    () => all.exchange([{ rank, values }], [{ rank, length: MESSAGE_WORDS }])[0] - rank,
  );
}
