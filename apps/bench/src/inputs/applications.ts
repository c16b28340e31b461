import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { CsrMatrix } from "@orthoblock/core";
import { gaussianVector, generate } from "@orthoblock/gallery";
import { cached } from "./cache.js";
import { bytesOf, type Sparse, saveSparse } from "./matrices.js";

/** A system with a random right-hand side. Only the peers are told its symmetry. */
export interface Application extends Sparse {
  readonly name: string;
  readonly symmetry: "definite" | "symmetric" | "general";
}

export const ANSWER_RTOL: number = 1e-8;

type Plan = readonly [
  title: string,
  family: string,
  size: number,
  symmetry: Application["symmetry"],
];

const PLANS: readonly Plan[] = [
  ["Poisson, 2-D", "laplacian", 700, "definite"],
  ["Poisson, 3-D", "laplacian,dimensions=3", 80, "definite"],
  ["Diffusion with jumps of 1e4", "patchy-diffusion", 500, "definite"],
  ["Recirculating convection", "recirculating-convection", 500, "general"],
  ["Elastic beam", "elastic-beam", 12, "definite"],
  ["Undamped Helmholtz", "undamped-helmholtz", 300, "symmetric"],
  ["Stokes", "stokes", 150, "symmetric"],
];

export function* applications({ quick }: { readonly quick: boolean }): Generator<Application> {
  for (const [title, family, size, symmetry] of PLANS) {
    const name = `${family},size=${quick ? Math.round(size / 6) : size}`;
    const folder = cached(["system", name], (draft) => {
      const A = generate(name) as CsrMatrix;
      saveSparse(draft, A);
      writeFileSync(join(draft, "b"), gaussianVector(A.rows));
    });
    const rows = loadRhs(folder).length.toLocaleString("en");
    yield { name, folder, symmetry, title: `${title}, ${rows} rows` };
  }
}

export function loadRhs(folder: string): Float64Array {
  return new Float64Array(bytesOf(folder, "b"));
}
