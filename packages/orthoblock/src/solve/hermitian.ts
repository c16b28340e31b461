import { InputError, isCsr, type Operator, type Space } from "@orthoblock/core";
import { firstAsymmetry, fromDense } from "@orthoblock/sparse";
import { probe } from "../eigs/probe.js";
import { spreadOf } from "../ranks.js";
import type { Problem } from "./problem.js";

/** The share of a row's size by which an entry may differ from its mirror, at the least. */
const ASSEMBLY_ERROR: number = 1e-10;
const ROUNDOFFS: number = 8;

/** Refuses a stored A that is not Hermitian, if the method needs one. A function is taken on trust. */
export function checkHermitian(space: Space, { A, solver }: Problem, product: Operator): void {
  if (!solver.hermitian || typeof A === "function") return;
  const refuse = (evidence: string): never => {
    const kind = A.field === "complex" ? "Hermitian" : "symmetric";
    throw new InputError(`${solver.id} needs a ${kind} A, but ${evidence}; use gmres or bicgstab`);
  };
  if (spreadOf(space)) {
    // The mirrors of a rank's entries lie on other ranks.
    if (!probe(space, product, 0).hermitian) refuse("xᴴAy and yᴴAx disagree for random vectors");
    return;
  }
  const tolerance = Math.max(ASSEMBLY_ERROR, ROUNDOFFS * space.arithmetic.unitRoundoff);
  const [i, j] = firstAsymmetry(isCsr(A) ? A : fromDense(A), tolerance)?.map((k) => k + 1) ?? [];
  if (i) refuse(`entry (${i}, ${j}) does not mirror entry (${j}, ${i}), counting from 1`);
}
