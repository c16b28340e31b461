// Experiments that solve one gallery system in several ways.
import type { Matrix } from "@orthoblock/core";
import { gaussianVector, multiply, noisySine, ones, uniformVector } from "@orthoblock/gallery";
import { type ConvergencePoint, convergencePoints, convergenceSpec } from "@orthoblock/stability";
import { type SolveOptions, type SolveResult, solve } from "orthoblock";
import type { Experiment, Settings } from "../figure.js";
import type { Point } from "../points.js";
import { type Axes, drawCurves } from "./curves.js";
import { galleryMatrix, spanOf } from "./matrices.js";

const RIGHT_HAND_SIDES = {
  "a Gaussian b": (A, seed) => gaussianVector(A.rows, seed),
  "b = A·ones": (A) => multiply(A, ones(A.rows)),
  "b = Ax for a uniform random x": (A, seed) => multiply(A, uniformVector(A.rows, seed)),
  "b = Ax for a noisy sine x": (A, seed) => multiply(A, noisySine(A.rows, seed)),
} satisfies Record<string, (A: Matrix, seed: number) => Float64Array>;

interface System {
  readonly matrix: string;
  readonly rhs: keyof typeof RIGHT_HAND_SIDES;
  /** The options that all solvers share. */
  readonly common: SolveOptions;
}

type Solvers = Readonly<Record<string, SolveOptions>>;

function setupOf({ matrix, rhs, common }: System): string {
  const options = Object.entries(common).map(([name, value]) => `${name} ${value}`);
  return `${spanOf([matrix])} with ${rhs}; ${options.join(", ")}`;
}

function solved(
  { matrix, rhs, common }: System,
  [method, options]: [string, SolveOptions],
  settings: Settings,
): [Point, SolveResult<Float32Array | Float64Array>] {
  const A = galleryMatrix(matrix, settings.seed);
  const b = RIGHT_HAND_SIDES[rhs](A, settings.seed);
  const result = solve(A, b, { ...common, ...options, ...settings });
  return [{ method, matrix, rows: A.rows, cols: A.cols }, result];
}

/** Every iteration of every solver. The last one has the totals, infinite without convergence. */
export function convergence(
  plan: System & { solvers: Solvers },
): Experiment<Point & ConvergencePoint> {
  return {
    setup: setupOf(plan),
    runs: Object.entries(plan.solvers).map(([method, options]) => (settings) => {
      const [point, result] = solved(plan, [method, { ...options, trace: true }], settings);
      const totals = {
        iterations: result.converged ? result.iterations : Number.POSITIVE_INFINITY,
        firstCycle: result.cycles[0].iterations,
      };
      return convergencePoints(method, result).map((each, k, { length }) => ({
        ...point,
        ...each,
        ...(k === length - 1 && totals),
      }));
    }),
    draw: (points) => [convergenceSpec(points)],
  };
}

interface CyclePlan extends System, Axes {
  readonly values: readonly number[];
  solvers(value: number): Solvers;
}

/** How the first cycle ends, against a parameter of the solvers. */
export function cycleCurves(plan: CyclePlan): Experiment {
  return {
    setup: setupOf(plan),
    runs: plan.values.map(
      (value) => (settings) =>
        Object.entries(plan.solvers(value)).map((solver) => {
          const [point, { cycles }] = solved(plan, solver, settings);
          const { relativeResidual, estimate, paigeMeasure } = cycles[0];
          return { ...point, [plan.against]: value, relativeResidual, estimate, paigeMeasure };
        }),
    ),
    draw: (points) => drawCurves(plan, points),
  };
}
