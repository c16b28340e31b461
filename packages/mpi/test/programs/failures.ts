import { laplacian } from "@orthoblock/gallery";
import { evenShare, world } from "@orthoblock/mpi";
import { qr, solve, solveAsync } from "orthoblock";
import { rowRange } from "./support.js";

const ranks = world();
const isLast = ranks.rank === ranks.size - 1;
const share = evenShare(36, ranks);
const A = rowRange(laplacian(6), share);
const b = new Float64Array(A.rows).fill(1);

/** An operator that does something else on the last rank, some iterations into the solve. */
function misbehaving(act) {
  let calls = 0;
  return (x) => (++calls === 3 && isLast ? act() : x.map((entry, i) => entry * (1 + i)));
}
const fault = () => {
  throw new RangeError("the mesh is torn");
};

const scenarios = {
  nan: () =>
    qr(
      [
        [1, 2],
        [3, 1],
        [0, 1],
        [isLast ? Number.NaN : 4, 2],
      ],
      { ranks },
    ),
  columns: () => qr([isLast ? [1, 2, 3] : [1, 2]], { ranks }),
  option: () => solve(A, b, { ranks, restart: isLast ? 5 : 30 }),
  everywhere: () => solve(A, b, { ranks, method: "gmers" }),
  length: () => solve(A, isLast ? b.subarray(1) : b, { ranks }),
  pivot: () =>
    solve({ ...A, data: A.data.map((x) => (isLast ? 0 : x)) }, b, {
      ranks,
      preconditioner: "ilu0",
    }),
  throws: () => solve(misbehaving(fault), b, { ranks }),
  rejects: () =>
    solveAsync(
      misbehaving(async () => fault()),
      b,
      { ranks },
    ),
  exits: () =>
    solve(
      misbehaving(() => process.exit(0)),
      b,
      { ranks },
    ),
  killed: () =>
    solve(
      misbehaving(() => process.kill(process.pid, "SIGKILL")),
      b,
      { ranks },
    ),
  truncated: () =>
    ranks.together(() => {
      if (ranks.rank === 0) ranks.exchange([{ rank: ranks.size - 1, values: b }], []);
      if (isLast) ranks.exchange([], [{ rank: 0, length: 1 }]);
      ranks.sum(b);
    }),
  outside: () => (isLast ? fault() : solve(A, b, { ranks })),
};
await scenarios[process.argv[2]]();
console.log("went on");
