import {
  atOnce,
  type Block,
  type Factorization,
  type Muscle,
  type Normalization,
  norms,
  type Pass,
  papers,
  passOf,
  reorthogonalized,
  Small,
  type Space,
  vectorNorm,
} from "@orthoblock/core";
import { twice } from "../in-sequence.js";
import { byColumns, divideByNorm, normalize } from "./by-columns.js";

/** √(ψ − φ)·√(ψ + φ), the norm of x − Qr for ψ = ‖x‖ and φ = ‖r‖. It is NaN if φ > ψ. */
function remainderNorm(r: Small, norm: Small): Small {
  const { arithmetic } = r;
  const { add, subtract, multiply, sqrt } = arithmetic;
  const [psi, phi] = [norm.get(0, 0), vectorNorm(arithmetic, r.rows, r.data, 0)];
  return Small.of(arithmetic, 1, 1, () => multiply(sqrt(subtract(psi, phi)), sqrt(add(psi, phi))));
}

function passWith(
  finish: (space: Space, w: Block, remainder: Small, norm: Small) => Factorization,
): Pass {
  const normalization: Normalization = {
    ask: (x) => norms(x),
    finish: (space, w, { S, G }) => finish(space, w, remainderNorm(S, G), G),
  };
  return passOf(atOnce, normalization);
}

const pythagorean: Pass = passWith(divideByNorm);

/** CGS with the diagonal from Pythagoras' theorem, which makes RᴴR ≈ XᴴX hold. */
export const cgsP: Muscle = byColumns(
  {
    id: "cgs-p",
    aliases: ["CGS-P"],
    facts: {
      summary: "Classical Gram-Schmidt with a Pythagorean diagonal",
      paper: papers.survey,
      reductions: "s",
      lossOfOrthogonality: "uκ²",
      holdsFor: "uκ² < 1",
    },
  },
  pythagorean,
);

export const cgsPRo: Muscle = twice(cgsP, {
  id: "cgs-p-ro",
  aliases: ["CGS-P+"],
  facts: {
    summary: "CGS-P, run twice",
    paper: papers.blockStab,
    reductions: "2s",
    lossOfOrthogonality: "u",
    holdsFor: "uκ² < 1",
  },
});

export const cgsPIro: Muscle = byColumns(
  {
    id: "cgs-p-iro",
    aliases: ["CGS-PI+"],
    facts: {
      summary: "CGS-P, each column reorthogonalized",
      paper: papers.blockStab,
      reductions: "2s − 1",
      lossOfOrthogonality: "u",
      holdsFor: "uκ² < 1",
    },
  },
  reorthogonalized(pythagorean),
);

/**
 * CGS with the norm fused into the projection. Its paper asks for a check but gives none. Ours
 * computes the norm anew where cancellation has taken half of its digits.
 */
export const cgsFused: Muscle = byColumns(
  {
    id: "cgs-fused",
    facts: {
      summary: "CGS-P that recomputes a norm that cancelled",
      paper: papers.caGmres,
      reductions: "≤ 2s − 1; s if none cancels",
      lossOfOrthogonality: "uκ^(s−1), as CGS",
      holdsFor: "uκ < 1",
    },
  },
  passWith((space, w, remainder, norm) => {
    const trusted =
      remainder.magnitude(0, 0) > w.arithmetic.unitRoundoff ** 0.25 * norm.magnitude(0, 0);
    return trusted ? divideByNorm(space, w, remainder) : normalize.factor(space, w);
  }),
);
