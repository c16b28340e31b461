// A fixed number of sweeps from a zero guess, which is a linear map and so needs no flexible solver.
import type { CsrMatrix, Method, Preconditioner, Space } from "@orthoblock/core";
import { colouring } from "@orthoblock/sparse";
import { reordered } from "../combinators.js";
import { definePreconditioner } from "../define.js";
import { bySubstitution, type Factors } from "../lu/factors.js";
import { oneEntryPerRow, scaleInPlace, strictTriangle, weighted } from "../matrix/parts.js";
import { onFirstUse } from "../operators/combine.js";
import { loadProduct, loadSolve } from "../operators/load.js";
import { type Splitting, stationary } from "../operators/stationary.js";
import { checkCount, checkOption, withDefaults } from "../options.js";
import { inverseDiagonalOf } from "./jacobi.js";

export interface SweepOptions {
  readonly sweeps?: number;
  /** The relaxation factor ω, between 0 and 2. */
  readonly omega?: number;
}

/** What K holds besides D/ω. */
type Shape = "diagonal" | "lower" | "upper";

function splittingOf(
  space: Space,
  id: string,
  A: CsrMatrix,
  shape: Shape,
  omega: number,
): Splitting {
  const inverseDiagonal = inverseDiagonalOf(A, id, omega);
  const solve =
    shape === "diagonal"
      ? loadProduct(space, id, oneEntryPerRow(inverseDiagonal, A.field))
      : loadSolve(space, id, { shape, strict: strictTriangle(A, shape), inverseDiagonal });
  const weightInN = (i: number, j: number): number => {
    if (i === j) return 1 / omega - 1;
    return shape === (j < i ? "lower" : "upper") ? 0 : -1;
  };
  return { solve, remainder: onFirstUse(() => loadProduct(space, id, weighted(A, weightInN))) };
}

/** A sweep forward and one backward as M = (I + ωLD⁻¹)(D/ω + U)/(2 − ω), which saves a product. */
function symmetricFactors(A: CsrMatrix, id: string, omega: number): Factors {
  const lower = scaleInPlace(strictTriangle(A, "lower"), inverseDiagonalOf(A, id, omega), "column");
  const upper = weighted(A, (i, j) => (j > i ? 1 / (2 - omega) : 0));
  const inverseDiagonal = inverseDiagonalOf(A, id, omega * (2 - omega));
  return {
    L: { shape: "lower", strict: lower },
    U: { shape: "upper", strict: upper, inverseDiagonal },
  };
}

function sweepsOf(
  method: Method,
  shapes: readonly Shape[],
  { sweeps, omega }: Required<SweepOptions>,
): Preconditioner {
  checkCount("sweeps", sweeps, 1);
  const relaxes = typeof omega === "number" && omega > 0 && omega < 2;
  checkOption("omega", omega, relaxes, "above 0 and below 2");
  return definePreconditioner(method, (space, A) => {
    if (sweeps === 1 && shapes.length === 2) {
      return bySubstitution(space, method.id, symmetricFactors(A, method.id, omega));
    }
    const splittings = shapes.map((shape) => splittingOf(space, method.id, A, shape, omega));
    return stationary(space, splittings, sweeps);
  });
}

/** x ← x + ωD⁻¹(b − Ax); three sweeps with ω = 1 by default. */
export function jacobiSweepsWith(options: SweepOptions = {}): Preconditioner {
  const settings = withDefaults(options, { sweeps: 3, omega: 1 });
  const facts = { summary: `Jacobi sweeps: ${settings.sweeps}, with ω = ${settings.omega}` };
  return sweepsOf({ id: "jacobi-sweeps", facts }, ["diagonal"], settings);
}

/** x ← x + (D + L)⁻¹(b − Ax); one sweep by default. */
export function gaussSeidelWith(options: Pick<SweepOptions, "sweeps"> = {}): Preconditioner {
  const { sweeps } = withDefaults(options, { sweeps: 1 });
  const facts = { summary: `Forward Gauss-Seidel sweeps: ${sweeps}` };
  return sweepsOf({ id: "gauss-seidel", aliases: ["GS"], facts }, ["lower"], { sweeps, omega: 1 });
}

/** Gauss-Seidel on the rows in the order of a greedy colouring; one sweep by default. */
export function multicolourGaussSeidelWith(
  options: Pick<SweepOptions, "sweeps"> = {},
): Preconditioner {
  const { sweeps } = withDefaults(options, { sweeps: 1 });
  return {
    ...reordered(gaussSeidelWith({ sweeps }), (A) => colouring(A).order),
    id: "multicolour-gauss-seidel",
    aliases: ["multicolor-gauss-seidel"],
    facts: { summary: `Gauss-Seidel sweeps colour by colour: ${sweeps}` },
  };
}

/** x ← x + (D/ω + L)⁻¹(b − Ax); one sweep with ω = 1.2 by default. */
export function sorWith(options: SweepOptions = {}): Preconditioner {
  const settings = withDefaults(options, { sweeps: 1, omega: 1.2 });
  const facts = { summary: `Forward SOR sweeps: ${settings.sweeps}, with ω = ${settings.omega}` };
  return sweepsOf({ id: "sor", facts }, ["lower"], settings);
}

/** A sweep of SOR forward and one backward; by default once with ω = 1: symmetric Gauss-Seidel. */
export function ssorWith(options: SweepOptions = {}): Preconditioner {
  const settings = withDefaults(options, { sweeps: 1, omega: 1 });
  const facts = { summary: `Symmetric SOR sweeps: ${settings.sweeps}, with ω = ${settings.omega}` };
  return sweepsOf({ id: "ssor", facts }, ["lower", "upper"], settings);
}

export const jacobiSweeps: Preconditioner = jacobiSweepsWith();
export const gaussSeidel: Preconditioner = gaussSeidelWith();
export const multicolourGaussSeidel: Preconditioner = multicolourGaussSeidelWith();
export const sor: Preconditioner = sorWith();
export const ssor: Preconditioner = ssorWith();
