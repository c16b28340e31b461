import { float64, loadBlock, readBlock, Small } from "@orthoblock/core";
import { multiply, noisySine } from "@orthoblock/gallery";
import { wasmSpace } from "@orthoblock/kernels";
import { Arnoldi, eigenvalues, perform } from "@orthoblock/krylov";
import { cgs, cholQr } from "@orthoblock/muscles";
import { complex } from "@orthoblock/precision";
import { bcgsIro } from "@orthoblock/skeletons";
import { conditionOf, lossOf } from "../../../skeletons/test/randomized-support.js";
import { mapOf } from "../../src/driver/steps.js";
import { monomial } from "../../src/s-step/bases.js";
import { plainPowers } from "../../src/s-step/matrix-powers.js";
import { SStepArnoldi } from "../../src/s-step/s-step-arnoldi.js";
import { StepPlan } from "../../src/s-step/step-plan.js";

/** Gives `work` a space, A in it, and `cols` columns of which the first is b. */
export function withProblem(
  matrix,
  cols,
  work,
  b = multiply(matrix, noisySine(matrix.rows * (matrix.field === "complex" ? 2 : 1))),
) {
  const { rows, field } = matrix;
  const space = wasmSpace(rows, { arithmetic: field === "complex" ? complex(float64) : float64 });
  try {
    const V = space.allocate(cols);
    space.clear(V);
    space.copy(V.column(0), loadBlock(space, { rows, cols: 1, data: b, field }));
    return work(space, space.sparseProduct(matrix), V);
  } finally {
    space.close();
  }
}

function finished(process) {
  while (!process.ended) process.step();
  process.close();
  return process;
}

/** One cycle of s-step Arnoldi, and its measures. `relation` is ‖AV − VH‖/‖H‖. */
export function sStepArnoldi(
  matrix,
  length,
  { skeleton, muscle = cholQr, b = undefined, ...options },
) {
  const measure = (space, A, V) => {
    const plan = new StepPlan(
      space.arithmetic,
      { basis: monomial, adaptive: false, ...options },
      length,
    );
    const process = finished(
      new SStepArnoldi(space, plainPowers(space, mapOf(A)), V, { skeleton, muscle }, plan),
    );
    const H = process.matrix().in(space.arithmetic);
    const Q = V.slice(0, process.brokeDown ? H.cols : H.rows);
    const E = space.allocate(H.cols);
    A.apply(V.slice(0, H.cols), E);
    space.subtractProduct(E, Q, H.resized(Q.cols, H.cols));
    const { steps, brokeDown } = process;
    const basis = readBlock(space, Q);
    return {
      H,
      steps,
      brokeDown,
      relation: readBlock(space, E).norm() / H.norm(),
      loss: () => lossOf(basis),
    };
  };
  return withProblem(matrix, length + 1, measure, b);
}

export const ritzValuesOf = (matrix, count) =>
  withProblem(matrix, count + 1, (space, A, V) => {
    const arnoldi = finished(new Arnoldi(space, A, V, { skeleton: bcgsIro, muscle: cgs }));
    return eigenvalues(arnoldi.matrix().resized(count, count));
  });

/** b and the vectors that the recurrence makes of it. */
export const krylovVectors = (matrix, recurrence) =>
  withProblem(matrix, recurrence.length + 1, (space, A, V) => {
    perform(plainPowers(space, mapOf(A))(V, recurrence));
    return readBlock(space, V);
  });

export function conditionWithUnitColumns(V) {
  const { arithmetic, rows, cols } = V;
  const scales = Small.of(arithmetic, cols, cols, (i, j) =>
    arithmetic.from(i === j ? 1 / V.part(0, j, rows, 1).norm() : 0),
  );
  return conditionOf(V.times(scales));
}
