import type { Field, Named } from "@orthoblock/core";
import type { Eigenvalue } from "./schur.js";

/** A part of the spectrum: the eigenvalues of highest priority. */
export interface Target extends Named {
  /** It is the same for both members of a real matrix's pair, and scales as the matrix does. */
  priority(value: Eigenvalue, field: Field): number;
}

export function modulus({ re, im }: Eigenvalue): number {
  return Math.hypot(re, im);
}

export const largestModulus: Target = {
  id: "largest-modulus",
  aliases: ["LM", "largest"],
  priority: modulus,
};

export const targets: readonly Target[] = [
  largestModulus,
  { id: "smallest-modulus", aliases: ["SM", "smallest"], priority: (value) => -modulus(value) },
  { id: "largest-real", aliases: ["LR"], priority: ({ re }) => re },
  { id: "smallest-real", aliases: ["SR"], priority: ({ re }) => -re },
  {
    id: "largest-imaginary",
    aliases: ["LI"],
    priority: ({ im }, field) => (field === "real" ? Math.abs(im) : im),
  },
];
