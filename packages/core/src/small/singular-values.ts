import type { Arithmetic } from "../arithmetic/arithmetic.js";
import { unitScale } from "../arithmetic/scaling.js";
import { Random } from "../random.js";
import { Small } from "./small.js";
import { solveUpper, solveUpperAdjoint } from "./triangular.js";

type LinearMap = (x: Small) => Small;

/** A singular value with its right singular vector. @internal */
export interface SingularPair {
  readonly value: number;
  readonly vector: Small;
}

const MOST_STEPS: number = 200;
const start: Random = new Random(0);

function normalized(x: Small, norm: number): Small {
  const { arithmetic } = x;
  const scale = unitScale(arithmetic, norm);
  const near = scale === 1 ? x : x.scaled(arithmetic.from(scale));
  return near.scaled(arithmetic.from(1 / (norm * scale)));
}

/** Power iteration on BᴴB, until a step raises ‖B‖₂ by less than `tolerance`. */
function dominantPair(
  arithmetic: Arithmetic,
  size: number,
  maps: readonly [forward: LinearMap, adjoint: LinearMap],
  tolerance: number,
): SingularPair {
  let vector = Small.of(arithmetic, size, 1, (i) => arithmetic.from(start.normal(i)));
  let value = vector.norm();
  for (let step = 0, previous = 0; step < MOST_STEPS; step++, previous = value) {
    for (const map of maps) {
      const image = map(normalized(vector, value));
      value = image.norm();
      if (value === 0 || !Number.isFinite(value)) return { value, vector };
      vector = image;
    }
    if (value <= previous * (1 + tolerance)) break;
  }
  return { value, vector };
}

/** ‖A‖₂, approached from below by power iteration. The default gives two digits or more. */
export function spectralNorm(A: Small, tolerance: number = 1e-5): number {
  const maps = [(x: Small) => A.times(x), (x: Small) => A.adjointTimes(x)] as const;
  return dominantPair(A.arithmetic, A.cols, maps, tolerance).value;
}

/**
 * The least singular value of the leading `size`×`size` part of the upper triangle `R`, approached
 * from above by inverse iteration. It is 0 if the inverse overflows. The vector is not normalized.
 * @internal
 */
export function leastSingularPair(R: Small, size: number, tolerance: number): SingularPair {
  const maps = [(x: Small) => solveUpperAdjoint(R, x), (x: Small) => solveUpper(R, x)] as const;
  const { value, vector } = dominantPair(R.arithmetic, size, maps, tolerance);
  return { value: Number.isFinite(value) ? 1 / value : 0, vector };
}
