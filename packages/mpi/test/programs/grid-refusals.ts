// On one rank, where a refusal is caught before it ends the job.
import { gridOf, gridQr, world } from "@orthoblock/mpi";
import { cholQr } from "@orthoblock/muscles";
import { fromRows } from "../../../../test-support/matrices.js";
import { report } from "./support.js";

const ranks = world();
ranks.together = (work) => work();
const grid = gridOf(ranks, { blockSize: 1 });
const on = (...rows) => grid.cut(fromRows(rows));
const A = on([1, 2], [3, 4]);

const calls = {
  shape: () => gridOf(ranks, { rows: 2 }),
  blockSize: () => gridOf(ranks, { blockSize: 0 }),
  key: () => gridQr(grid, A, { blockSize: 2 }),
  skeleton: () => gridQr(grid, A, { skeleton: "bcgs" }),
  trees: () => gridQr(grid, A, { skeleton: "caqr", panels: 2 }),
  muscle: () => gridQr(grid, A, { muscle: cholQr }),
  muscleId: () => gridQr(grid, A, { skeleton: "blocked-yamamoto", muscle: "cholqr" }),
  notCut: () => gridQr(grid, A.own),
  share: () => gridQr(grid, { ...A, rows: 3 }),
  nan: () => gridQr(grid, on([1, 2], [Number.NaN, 4])),
  overflow: () => gridQr(grid, on([1.5e308], [1.5e308])),
  rowsOfB: () => gridQr(grid, A).apply(on([1])),
};
const messageOf = (call) => {
  try {
    return call() && "accepted";
  } catch (error) {
    return `${error.name}: ${error.message}`;
  }
};
report(ranks, Object.fromEntries(Object.entries(calls).map(([k, call]) => [k, messageOf(call)])));
