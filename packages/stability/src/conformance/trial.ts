import {
  type Arithmetic,
  type Block,
  type Factorization,
  type Muscle,
  type Orthonormal,
  readBlock,
  type Small,
  type Space,
} from "@orthoblock/core";
import { closing, type OpenSpace } from "../open-space.js";
import { checkBasis, checkProduct, checkTriangle, leading } from "./factor-rules.js";
import { demand } from "./failure.js";
import { type Defect, wellConditioned, withDefect } from "./inputs.js";
import { watchedSpace } from "./watched-space.js";

/** A back end with an arithmetic. */
export interface Setting {
  readonly open: OpenSpace;
  readonly backend: string;
  readonly arithmetic: Arithmetic;
}

/** A well-conditioned matrix, perhaps with one dependent column. */
export interface Input {
  readonly rows: number;
  /** Of its blocks. A muscle gets one. */
  readonly widths: readonly number[];
  /** Takes the leading columns of a matrix this wide, so that two inputs can begin alike. */
  readonly cutFrom?: number;
  /** Set if it is ill conditioned instead. */
  readonly isHard?: boolean;
  readonly defect?: readonly [kind: Defect, column: number];
}

/** A muscle, or a skeleton with its muscle, as a trial runs it. */
export interface Subject {
  readonly id: string;
  readonly orthonormal: Orthonormal;
  readonly defaultSketch?: Muscle["defaultSketch"];
  /** Whether a column that it accepts in place of a zero one must be orthogonal to the others. */
  readonly fillsOrthogonally: boolean;
  /** Writes `X` to `basis` and factors it there. */
  factor(space: Space, basis: Block, X: Small, input: Input): Result;
}

export interface Result extends Factorization {
  /** Set if a breakdown on well-conditioned columns was within the method's rights. */
  readonly excused?: boolean;
}

export function columnsOf({ widths }: Input): number {
  return widths.reduce((sum, width) => sum + width);
}

export function describeInput(input: Input): string {
  const { rows, widths, defect } = input;
  const blocks = widths.length > 1 ? ` in blocks of ${widths.join(", ")}` : "";
  return `${rows}×${columnsOf(input)}${blocks}${defect ? `, column ${defect[1]} ${defect[0]}` : ""}`;
}

function checkResult(subject: Subject, input: Input, X: Small, Q: Small, result: Result): void {
  const { R, accepted, excused } = result;
  const [kind, healthy] = input.defect ?? [undefined, X.cols];
  const sound = excused ? Math.min(healthy, accepted) : healthy;
  demand(R.rows === X.cols && R.cols === X.cols, "triangle", `R is ${R.rows}×${R.cols}`);
  demand(
    accepted >= sound && accepted <= X.cols,
    "breakdown",
    `it accepted ${accepted} of ${X.cols} columns, though the first ${sound} are well conditioned`,
  );
  // What a method makes of the rounding noise of a repeated column is its own affair.
  const meaningful = kind === "repeated" ? sound : accepted;
  const rule = meaningful > sound ? "breakdown" : "product";
  checkProduct(leading(X, meaningful), Q, R.resized(meaningful, meaningful), rule, "X = QR");
  checkTriangle(R, meaningful);
  checkBasis(leading(Q, subject.fillsOrthogonally ? meaningful : sound), subject.orthonormal);
  if (accepted > sound || sound === X.cols) {
    const finite = leading(Q, meaningful).isFinite();
    demand(finite, "breakdown", "it accepted a column that is not finite");
    return;
  }
  const diagonal = R.magnitude(sound, sound);
  demand(diagonal === 0, "breakdown", `the rejected column has ${diagonal} on the diagonal of R`);
  const [column, coordinates] = [X.part(0, sound, X.rows, 1), R.part(0, sound, sound, 1)];
  if (excused || subject.orthonormal === "none") return;
  checkProduct(column, Q, coordinates, "breakdown", "rejected column = Q·coordinates");
}

/** Factors one input and checks the result. Returns the reductions, or NaN after a breakdown. */
export function runTrial(subject: Subject, { open, arithmetic }: Setting, input: Input): number {
  const { rows, defect } = input;
  const cols = columnsOf(input);
  const sound = leading(wellConditioned(arithmetic, rows, input.cutFrom ?? cols), cols);
  const X = defect ? withDefect(sound, defect[1], defect[0]) : sound;
  return closing(open(rows, { arithmetic }), (bare) => {
    const allocated: Block[] = [];
    const space = watchedSpace(bare, allocated);
    const basis = space.allocate(X.cols);
    const result = subject.factor(space, basis, X, input);
    checkResult(subject, input, X, readBlock(bare, basis), result);
    const left = allocated.filter((block) => block !== basis && block.storage.owner).length;
    demand(left === 0, "memory", `it left ${left} of its blocks allocated`);
    return result.accepted === cols ? bare.reductions : Number.NaN;
  });
}
