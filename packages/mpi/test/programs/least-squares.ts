import { Random } from "@orthoblock/core";
import { evenShare, world } from "@orthoblock/mpi";
import { fromTriplets, toDense } from "@orthoblock/sparse";
import { lstsq } from "orthoblock";
import { distance } from "../../../../test-support/matrices.js";
import { report, rowRange, unevenShare } from "./support.js";

const ranks = world();
const random = new Random(8);

/** Four entries a row. The columns' units differ by up to `spread`. */
function scattered(rows, cols, field = "real", spread = 1) {
  const parts = field === "complex" ? 2 : 1;
  const row = Int32Array.from({ length: 4 * rows }, (_, k) => k % rows);
  const col = row.map((_, k) => Math.floor(random.uniform(k) * cols));
  const entry = (_, k) => random.normal(1e5 + k) * spread ** (col[Math.floor(k / parts)] / cols);
  const data = Float64Array.from({ length: row.length * parts }, entry);
  return fromTriplets({ rows, cols, row, col, data, field });
}

const rightSide = ({ rows }) => Float64Array.from({ length: rows }, (_, i) => Math.cos(i));

/** Against QR in one process. */
function compared(A, options = {}, shareOf = unevenShare) {
  const [share, b] = [shareOf(A.rows, ranks), rightSide(A)];
  const settings = { method: "lsmr", rtol: 1e-11, ...options };
  const got = lstsq(rowRange(A, share), b.slice(...share), { ...settings, ranks });
  const direct = lstsq(A, b, { method: "qr", damping: options.damping });
  return {
    x: [...got.x],
    ending: [got.reason, got.method],
    iterations: [got.iterations, lstsq(A, b, settings).iterations],
    error: distance(got.x, direct.x) / Math.hypot(...direct.x),
    residualError: Math.abs(got.residualNorm - direct.residualNorm) / Math.hypot(...b),
  };
}

const A = scattered(300, 40);
const share = unevenShare(A.rows, ranks);
const onIteration = ({ iteration, stop }) => iteration === 5 && stop();
const stopped = lstsq(rowRange(A, share), rightSide(A).slice(...share), {
  method: "lsmr",
  ranks,
  ...(ranks.rank === ranks.size - 1 && { onIteration }),
});

report(ranks, {
  stopped: [stopped.reason, stopped.iterations],
  cases: {
    lsmr: compared(A),
    lsqr: compared(A, { method: "lsqr" }),
    damped: compared(A, { damping: 2 }),
    complex: compared(scattered(300, 40, "complex")),
    "double-double": compared(scattered(60, 9), { precision: "double-double" }),
    dense: compared(toDense(A)),
    wide: compared(scattered(30, 200), {}, evenShare),
    "fewer columns than ranks": compared(scattered(50, 2)),
    "column norms": compared(scattered(300, 40, "real", 1e4), { preconditioner: "column-norms" }),
    "auto with a preconditioner": compared(A, { method: "auto", preconditioner: "none" }),
  },
});
