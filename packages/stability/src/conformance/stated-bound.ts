// Holds a method to the loss of orthogonality that its facts state, near the end of their range.
import { type Facts, InputError, readBlock, sketchOf } from "@orthoblock/core";
import { closing } from "../open-space.js";
import { checkLoss } from "./factor-rules.js";
import { demand } from "./failure.js";
import { evaluate, type Variables } from "./formula.js";
import { illConditioned } from "./inputs.js";
import { columnsOf, type Input, type Setting, type Subject } from "./trial.js";

/** The condition and the bound stay this far below 1, because the papers leave constants out. */
const MARGIN: number = 1e-3;

/** The formula with which a statement begins. Prose may follow a comma, a semicolon or a space. */
function leadingFormula(statement: string): string {
  return statement.split(/[,;]| [a-z]{2}/)[0];
}

/** A κ and the loss that is stated for it, in unit roundoffs. */
export interface Claim {
  readonly kappa: number;
  readonly units: number;
}

/** The claim at the largest power of ten that the facts cover. Nothing if they are prose, or cover none. */
export function hardestClaim(
  { lossOfOrthogonality, holdsFor }: Partial<Facts> = {},
  sizes: Variables & { readonly u: number },
): Claim | undefined {
  const condition = holdsFor?.startsWith("any κ") ? "0" : /^(.+) < 1\b/.exec(holdsFor ?? "")?.[1];
  if (lossOfOrthogonality === undefined || condition === undefined) return undefined;
  try {
    for (let digits = Math.floor(-Math.log10(sizes.u)); digits > 0; digits--) {
      const variables = { ...sizes, κ: 10 ** digits };
      const loss = evaluate(leadingFormula(lossOfOrthogonality), variables);
      if (Math.max(loss, evaluate(condition, variables)) > MARGIN) continue;
      return { kappa: variables.κ, units: loss / sizes.u };
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  return undefined;
}

export function checkStatedBound(
  subject: Subject,
  facts: Facts | undefined,
  { open, arithmetic }: Setting,
  input: Input,
): void {
  const [m, n, s] = [input.rows, columnsOf(input), Math.max(...input.widths)];
  const claim = hardestClaim(facts, { u: arithmetic.unitRoundoff, m, n, s });
  if (!claim || subject.orthonormal === "none") return;
  const X = illConditioned(arithmetic, m, n, claim.kappa);
  const where = `at κ = ${claim.kappa.toExponential(0)}, which "${facts?.holdsFor}" covers,`;
  const drawn = subject.defaultSketch?.(m, n);
  closing(open(m, { arithmetic }), (bare) => {
    const space = drawn ? bare.withSketch(drawn) : bare;
    const Q = space.allocate(n);
    const { accepted, sketched } = subject.factor(space, Q, X, { ...input, isHard: true });
    demand(accepted === n, "stability", `${where} it accepted ${accepted} of ${n} columns`);
    if (subject.orthonormal === "columns") {
      checkLoss(readBlock(space, Q), claim.units, "stability", `${where} QᴴQ = I`);
      return;
    }
    const sketch = sketched?.sketch ?? drawn;
    const [S] = sketch ? space.reduce(sketchOf(Q, sketch)) : [];
    if (S) checkLoss(S, claim.units, "stability", `${where} (ΘQ)ᴴΘQ = I`);
  });
}
