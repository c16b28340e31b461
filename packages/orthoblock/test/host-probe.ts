// Runs in a child process. It prints where the plain calls ran, on a matrix that repays threads.
import { qr, solve } from "orthoblock";

const data = Float64Array.from({ length: 40_000 * 32 }, (_, k) => Math.sin(k * k));
const { backend, R } = qr({ rows: 40_000, cols: 32, data });
const error = Math.abs(R.data[0] / Math.hypot(...data.subarray(0, 40_000)) - 1);
console.log(JSON.stringify({ backend, error, x: [...solve([[4]], [2]).x] }));
// A worker that is starting can still end the process.
process.on("worker", (worker) => {
  worker.ref();
  worker.on("online", () => worker.unref());
});
