// What must hold of Q and R, whoever computed them.
import { float64, type Orthonormal, Small, svd } from "@orthoblock/core";
import { complex } from "@orthoblock/precision";
import { demand, type Rule } from "./failure.js";

/** In unit roundoffs, for each entry. It leaves room for errors of order uκ² at κ = 3. */
const TOLERANCE: number = 32;
/** Beyond this many rows it grows as the error of a sum does, with the root of their number. */
const SHORT_SUM: number = 20;
/** How far a sketch may let the singular values of Q stray from 1, as a factor. */
const DISTORTION: number = 5;

/** `M` in float64 if that is finer, so that the checks add little error of their own. */
function lifted(M: Small): Small {
  if (M.arithmetic.unitRoundoff <= float64.unitRoundoff) return M;
  return M.in(M.arithmetic.field === "complex" ? complex(float64) : float64);
}

function largestMagnitude(M: Small): number {
  let largest = 0;
  for (let j = 0; j < M.cols; j++) {
    for (let i = 0; i < M.rows; i++) largest = Math.max(largest, M.magnitude(i, j));
  }
  return largest;
}

/** @param order - Of the error that is expected, in unit roundoffs. */
function demandSmall(
  error: number,
  { arithmetic, rows }: Small,
  rule: Rule,
  what: string,
  order: number = 1,
): void {
  const units = error / arithmetic.unitRoundoff;
  const allowed = Math.floor(order * TOLERANCE * Math.sqrt(Math.max(rows / SHORT_SUM, 1)));
  demand(
    units <= allowed,
    rule,
    `${what} is off by ${units.toPrecision(2)}u; ${allowed}u is allowed`,
  );
}

export function leading(M: Small, cols: number): Small {
  return M.resized(M.rows, cols);
}

/** X = QC, relative to the size of X. Columns of Q past the rows of C take no part. */
export function checkProduct(X: Small, Q: Small, C: Small, rule: Rule, what: string): void {
  const target = lifted(X);
  const error = target.minus(lifted(leading(Q, C.rows)).times(C.in(target.arithmetic))).norm();
  demandSmall(error === 0 ? 0 : error / target.norm(), X, rule, what);
}

/** The leading `cols` columns of R are upper triangular, with a real diagonal that is not negative. */
export function checkTriangle(R: Small, cols: number): void {
  const { real, imaginary } = R.arithmetic;
  for (let j = 0; j < cols; j++) {
    const [re, im] = [real(R.get(j, j)), imaginary(R.get(j, j))];
    demand(re >= 0 && im === 0, "triangle", `R(${j}, ${j}) is ${re}${im === 0 ? "" : ` + ${im}i`}`);
    const below = R.part(j + 1, j, R.rows - j - 1, 1).norm();
    demand(below === 0, "triangle", `column ${j} of R has norm ${below} below the diagonal`);
  }
}

/** The entries of QᴴQ − I are of this order, in unit roundoffs. */
export function checkLoss(Q: Small, order: number, rule: Rule, what: string): void {
  const basis = lifted(Q);
  const error = basis.adjointTimes(basis).minus(Small.identity(basis.arithmetic, Q.cols));
  demandSmall(largestMagnitude(error), Q, rule, what, order);
}

export function checkBasis(Q: Small, orthonormal: Orthonormal): void {
  if (orthonormal === "none" || Q.cols === 0) return;
  if (orthonormal === "columns") {
    checkLoss(Q, 1, "orthonormal", "QᴴQ = I");
    return;
  }
  const basis = lifted(Q);
  const { arithmetic } = basis;
  const G = basis.adjointTimes(basis);
  const plain = arithmetic.field === "complex" ? complex(float64) : float64;
  const values = svd(G.in(plain)).values.map((value) => Math.sqrt(plain.real(value)));
  const [least, most] = [Math.min(...values), Math.max(...values)];
  demand(
    least >= 1 / DISTORTION && most <= DISTORTION,
    "orthonormal",
    `the singular values of Q run from ${least.toPrecision(2)} to ${most.toPrecision(2)}`,
  );
}
