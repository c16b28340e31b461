import { InputError, type Operator, type SparseTriangle, subtractApplied } from "@orthoblock/core";
import type { Member } from "../space/answer.js";
import { Halo } from "./halo.js";
import { ownRows, split } from "./submatrices.js";

/**
 * Substitution across the ranks, of which each has its rows of `strict`. A rank waits for the unknowns
 * that it needs of others, solves with its diagonal block, and passes its own on.
 */
export function distributedTriangle(member: Member, triangle: SparseTriangle): Operator {
  const { layout, local, own } = member;
  const { shape, strict } = triangle;
  const { diagonal, ghosts, coupling } = split(ownRows(layout, strict), layout);
  // Two ranks would wait for each other.
  const stray = ghosts.find((col) => col < layout.first !== (shape === "lower"));
  if (stray !== undefined) {
    throw new InputError(
      `the rows from ${layout.first} on have an entry in column ${stray}, outside the ${shape} triangle`,
    );
  }
  const halo = new Halo(member, ghosts);
  const inverse = local.sparseSolve({ ...triangle, strict: diagonal });
  const outer = local.sparseProduct(coupling, halo.space);
  return {
    apply(source, target): void {
      const [X, Y] = [own(source), own(target)];
      const G = halo.ghostsOf(Y);
      if (!X.equals(Y)) local.copy(Y, X);
      halo.receive(G);
      if (G.rows > 0) subtractApplied(local, outer, G, Y);
      inverse.apply(Y, Y);
      halo.send(Y);
    },
  };
}
