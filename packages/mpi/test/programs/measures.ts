import { generate } from "@orthoblock/gallery";
import { world } from "@orthoblock/mpi";
import {
  choleskyResidual,
  conditionNumber,
  lossOfOrthogonality,
  residual,
} from "@orthoblock/stability";
import { qr } from "orthoblock";
import { complexOf, mapped, matrixOf } from "../../../../test-support/matrices.js";
import { report, rowRange, unevenShare } from "./support.js";

const ranks = world();
const wave = (rows, cols, k) => matrixOf(rows, cols, (i, j) => Math.sin(k * (i + 1) * (j + 2)));
const matrices = {
  graded: mapped(wave(9, 3, 1), (x, i) => x * 10 ** (20 * i)),
  complex: complexOf(wave(7, 2, 1), wave(7, 2, 2)),
  wide: wave(3, 6, 1),
};
// Each measure on ranks, divided by that of one process.
const ratios = {};
const compare = (name, measure, ...tall) => {
  const own = tall.map((M) => rowRange(M, unevenShare(M.rows, ranks)));
  ratios[name] = measure(...own, { ranks }) / measure(...tall, {});
};
for (const [name, X] of Object.entries(matrices)) {
  // Factors that are far off, so that rounding hides nothing.
  const factors = qr(X);
  const [Q, R] = [factors.Q, factors.R].map((M) => ({
    ...M,
    data: M.data.map((x, k) => x * (1 + k / 50)),
  }));
  compare(`loss, ${name}`, lossOfOrthogonality, Q);
  compare(`residual, ${name}`, (A, B, on) => residual(A, B, R, { ...on, precise: true }), X, Q);
  compare(`Cholesky, ${name}`, (A, on) => choleskyResidual(A, R, on), X);
  if (name !== "graded") compare(`κ, ${name}`, conditionNumber, X);
}
compare("κ near 1/u", conditionNumber, generate("logscaled:rows=20,cols=4,kappa=1e15", 1));
report(ranks, ratios);
