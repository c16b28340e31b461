import { writeFileSync } from "node:fs";
import { join } from "node:path";

export const report = ({ rank }, value) =>
  writeFileSync(join(process.argv[2], `${rank}.json`), JSON.stringify(value));

/** Hard shares: the first rank has two rows, and of three or more ranks the second has none. */
export function unevenShare(rows, { rank, size }) {
  const cut = (k) => {
    if (k === 0 || k === size) return k && rows;
    const [top, skipped] = [Math.min(2, rows), size > 2 ? 2 : 1];
    return top + Math.floor((Math.max(0, k - skipped) * (rows - top)) / (size - skipped));
  };
  return [cut(rank), cut(rank + 1)];
}

/** Some rows of a CSR or dense matrix. */
export function rowRange(A, [from, to]) {
  const parts = A.field === "complex" ? 2 : 1;
  if (A.indptr) {
    const [start, end] = [A.indptr[from], A.indptr[to]];
    const indptr = A.indptr.slice(from, to + 1).map((at) => at - start);
    const [indices, data] = [A.indices.slice(start, end), A.data.slice(start * parts, end * parts)];
    return { ...A, rows: to - from, indptr, indices, data };
  }
  const height = (to - from) * parts;
  const entry = (_, k) => A.data[(Math.floor(k / height) * A.rows + from) * parts + (k % height)];
  return { ...A, rows: to - from, data: Float64Array.from({ length: height * A.cols }, entry) };
}

/** The dense matrix of which each rank has the rows `own`, from row `from` on. */
export function whole(ranks, own, from, rows) {
  const parts = own.field === "complex" ? 2 : 1;
  const data = new Float64Array(rows * own.cols * parts);
  const height = own.rows * parts;
  for (let j = 0; j < own.cols; j++) {
    data.set(own.data.subarray(j * height, (j + 1) * height), (j * rows + from) * parts);
  }
  return { ...own, rows, data: ranks.sum(data) };
}

/** Calls at the MPI boundary while `work` runs. */
export function counted(ranks, work) {
  const [before, { exchanges }] = [ranks.calls, ranks.traffic];
  const result = work();
  const made = (...names) => names.reduce((sum, name) => sum + ranks.calls[name] - before[name], 0);
  return {
    result,
    collectives: made("Allreduce", "Iallreduce", "Allgather", "Alltoall", "Bcast"),
    sends: made("Isend"),
    exchanges: ranks.traffic.exchanges - exchanges,
  };
}
