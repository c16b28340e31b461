// Checks a new muscle and a new skeleton, pairs them with the library's, and runs them on threads.
import assert from "node:assert/strict";
import { type QrOptions, qr, solve } from "orthoblock";
import { convectionDiffusion, logscaled, ones } from "orthoblock/gallery";
import { checkMuscle, checkSkeleton, lossOfOrthogonality } from "orthoblock/stability";
import { halving } from "./halving-muscle.js";
import { selective } from "./selective-skeleton.js";

assert.deepEqual(checkMuscle(halving), []);
assert.deepEqual(checkSkeleton(selective, { muscles: [halving] }), []);

const X = logscaled(100_000, 32, 1e10);
const pairs: QrOptions<"float64">[] = [
  { skeleton: selective, muscle: halving },
  { skeleton: selective, muscle: "tsqr" },
  { skeleton: "bcgs-iro", muscle: halving },
];
for (const pair of pairs) {
  const { Q, method, reductions } = qr(X, { ...pair, blockSize: 4, backend: "wasm", threads: 2 });
  const loss = lossOfOrthogonality(Q);
  console.log(`${method}: loss ${loss.toExponential(1)} in ${reductions} reductions`);
  assert(loss < 1e-13);
}

const A = convectionDiffusion(24, 3);
const result = solve(A, ones(A.rows), { method: "s-step", skeleton: selective, muscle: halving });
console.log(`${result.method} on the new pair ${result.message}`);
assert(result.converged);
