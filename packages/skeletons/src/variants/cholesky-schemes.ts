// The schemes of Yamazaki and others: BCGS or BMGS with a fixed Cholesky muscle. Only the muscle repeats.
import { type Muscle, papers, type Skeleton } from "@orthoblock/core";
import { cholQr2, mixedCholQr, mixedCholQr2, mixedThenCholQr } from "@orthoblock/muscles";
import { bcgs } from "../classical/bcgs.js";
import { bmgs } from "../modified/bmgs.js";

const prefixes: readonly (readonly [prefix: string, muscle: Muscle])[] = [
  ["B2", cholQr2],
  ["mB", mixedCholQr],
  ["mB2", mixedCholQr2],
  ["mB1.5", mixedThenCholQr],
];

function scheme(name: string, skeleton: Skeleton, muscle: Muscle): Skeleton {
  return {
    id: name.toLowerCase(),
    aliases: [name],
    facts: {
      summary: `${skeleton.id}∘${muscle.id}, whichever muscle it is given`,
      paper: papers.mixedGramSchmidt,
      reductions: skeleton.facts?.reductions?.replace("M", `${muscle.facts?.reductions}`),
      lossOfOrthogonality: skeleton === bmgs && muscle !== mixedCholQr ? "uκ" : "no bound",
      holdsFor: muscle.facts?.holdsFor,
    },
    start: (space, basis, muscles) => skeleton.start(space, basis, { ...muscles, muscle }),
  };
}

/** B2CGS, mBCGS, mB2CGS and mB1.5CGS, and the same four with MGS. */
export const choleskySchemes: readonly Skeleton[] = prefixes.flatMap(([prefix, muscle]) => [
  scheme(`${prefix}CGS`, bcgs, muscle),
  scheme(`${prefix}MGS`, bmgs, muscle),
]);
