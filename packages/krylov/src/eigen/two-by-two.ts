import { type Arithmetic, type Scalar, Small, unitScale } from "@orthoblock/core";

/** The eigenvalues of [a b; c d] are d + half ± √discriminant, all divided by `scale`. */
interface Quadratic {
  readonly half: Scalar;
  readonly bc: Scalar;
  readonly discriminant: Scalar;
  readonly scale: Scalar;
}

function quadraticOf(M: Small): Quadratic {
  const { arithmetic } = M;
  const { add, subtract, multiply, from, magnitude } = arithmetic;
  const gap = multiply(subtract(M.get(0, 0), M.get(1, 1)), from(0.5));
  const size = Math.max(magnitude(gap), M.magnitude(0, 1), M.magnitude(1, 0));
  const scale = from(unitScale(arithmetic, size));
  const half = multiply(gap, scale);
  const bc = multiply(multiply(M.get(0, 1), scale), multiply(M.get(1, 0), scale));
  return { half, bc, discriminant: add(multiply(half, half), bc), scale };
}

/** A square root of z, which in a real arithmetic must not be negative. */
function squareRoot(arithmetic: Arithmetic, z: Scalar): Scalar {
  const { add, multiply, divide, negate, abs, sqrt, real, imaginary, from } = arithmetic;
  if (real(z) < 0) return multiply(from(0, 1), squareRoot(arithmetic, negate(z)));
  if (imaginary(z) === 0) return sqrt(z);
  const bisector = add(z, abs(z));
  return multiply(sqrt(abs(z)), divide(bisector, abs(bisector)));
}

/** half ± √discriminant, with the sign that avoids cancellation. */
function largerRoot(arithmetic: Arithmetic, { half, discriminant }: Quadratic): Scalar {
  const root = squareRoot(arithmetic, discriminant);
  const agrees = arithmetic.real(arithmetic.multiply(arithmetic.conjugate(half), root)) >= 0;
  return agrees ? arithmetic.add(half, root) : arithmetic.subtract(half, root);
}

/** Whether the 2×2 matrix is real and its eigenvalues are not. */
export function hasConjugatePair(M: Small): boolean {
  return M.arithmetic.field === "real" && M.arithmetic.real(quadraticOf(M).discriminant) < 0;
}

/** Wilkinson's shift: the eigenvalue nearer to the last diagonal entry. Not for a conjugate pair. */
export function nearerEigenvalue(M: Small): Scalar {
  const { subtract, divide, magnitude } = M.arithmetic;
  const quadratic = quadraticOf(M);
  const root = largerRoot(M.arithmetic, quadratic);
  if (magnitude(root) === 0) return M.get(1, 1);
  return subtract(M.get(1, 1), divide(divide(quadratic.bc, root), quadratic.scale));
}

/** An eigenvector of a matrix without a conjugate pair, whose subdiagonal entry is not zero. */
export function oneEigenvector(M: Small): Small {
  const { arithmetic } = M;
  const quadratic = quadraticOf(M);
  const x = [largerRoot(arithmetic, quadratic), arithmetic.multiply(M.get(1, 0), quadratic.scale)];
  return Small.of(arithmetic, 2, 1, (i) => x[i]);
}

/** The eigenvalue re + i·im with im > 0, and the real and imaginary parts of its eigenvector. */
export function conjugatePair(M: Small): { re: number; im: number; parts: Small } {
  const { arithmetic } = M;
  const { add, multiply, divide, real } = arithmetic;
  const { half, discriminant, scale } = quadraticOf(M);
  const root = arithmetic.sqrt(arithmetic.abs(discriminant));
  const parts = [half, multiply(M.get(1, 0), scale), root, arithmetic.zero]; // x = (λ − d, c)
  return {
    re: real(add(M.get(1, 1), divide(half, scale))),
    im: real(divide(root, scale)),
    parts: Small.of(arithmetic, 2, 2, (i, j) => parts[i + 2 * j]),
  };
}
