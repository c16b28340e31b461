// The two randomized reflectors of Grigori and Timsit, Randomized Householder QR, 2024. Both are
// found from z = Ψw alone, where Ψ keeps the first m rows and sketches the others by Θ.
import {
  loadBlock,
  reflector,
  type Scalar,
  type Sketch,
  Small,
  type Space,
  sketchOf,
  sketchSize,
  vectorNorm,
} from "@orthoblock/core";
import { columnsOf } from "../sketcher.js";

/** H = I − τ·u·yᴴΨ with τ = 2/yᴴv, which takes w to −phase·norm·eⱼ. Below row j, u is w/divisor. */
export interface RandomizedReflector {
  /** Ψu */
  readonly v: Small;
  readonly y: Small;
  readonly tau: Scalar;
  readonly divisor: Scalar;
  readonly phase: Scalar;
  readonly norm: Scalar;
}

/** The reflector for z, which is zero above row j. Undefined if it sees nothing of z. */
export type ReflectorRule = (z: Small, j: number) => RandomizedReflector | undefined;

/** The rule for the sketch Θ and `m` kept rows, in the arithmetic of the space. */
export type Reflection = (space: Space, sketch: Sketch, m: number) => ReflectorRule;

function normOf(x: Small): Scalar {
  return vectorNorm(x.arithmetic, x.rows, x.data, 0);
}

function dividedBy(x: Small, divisor: Scalar): Small {
  return Small.of(x.arithmetic, x.rows, 1, (i) => x.arithmetic.divide(x.get(i, 0), divisor));
}

function twoOverSquare(s: Small): Scalar {
  return s.arithmetic.divide(s.arithmetic.from(2), s.adjointTimes(s).get(0, 0));
}

/** RHVector, Algorithm 1: y = v, so that Ψ turns H into an ordinary reflector. */
export const whole: Reflection = () => (z, j) => {
  const { arithmetic } = z;
  const norm = normOf(z);
  if (arithmetic.real(norm) === 0) return undefined;
  const { phase, divisor } = reflector(arithmetic, z.get(j, 0), norm);
  const v = dividedBy(z, divisor);
  v.set(j, 0, arithmetic.one);
  return { v, y: v, tau: twoOverSquare(v), divisor, phase, norm };
};

/**
 * trimRHVector, Algorithm 9: H = I − τ·u·(Θu)ᴴΘ, with the columns of Θ before j left out. Two changes
 * make it hold for every sketch and field: Θeⱼ need not have unit norm, and the phase is that of
 * ⟨Θeⱼ, Θw⟩, of which the paper's wⱼ is the expected value.
 */
export const trimmed: Reflection = (space, sketch, m) => {
  const { arithmetic } = space;
  const size = sketchSize(sketch, space.rows);
  const E = space // E = Θ(:, 1:m)
    .withLocal(
      m,
      (local) => local.reduce(sketchOf(loadBlock(local, Small.identity(arithmetic, m)), sketch))[0],
    )
    .resized(size, m);
  const byTheta = (z: Small): Small => E.times(z.resized(m, 1)).plus(z.part(m, 0, size, 1));
  return (z, j) => {
    const { add, multiply, divide } = arithmetic;
    const [p, e] = [byTheta(z), columnsOf(E, j, j + 1)];
    const [rho, length] = [normOf(p), normOf(e)];
    if (arithmetic.real(rho) === 0) return undefined;
    const { phase, divisor } = reflector(
      arithmetic,
      divide(e.adjointTimes(p).get(0, 0), length),
      rho,
    );
    const norm = divide(rho, length);
    const v = dividedBy(z, divisor);
    v.set(j, 0, add(v.get(j, 0), divide(multiply(phase, norm), divisor)));
    const s = byTheta(v);
    const y = new Small(arithmetic, j, 1).above(columnsOf(E, j).adjointTimes(s)).above(s);
    return { v, y, tau: twoOverSquare(s), divisor, phase, norm };
  };
};
