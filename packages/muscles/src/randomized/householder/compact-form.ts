import { type Arithmetic, Small } from "@orthoblock/core";
import { columnsOf } from "../sketcher.js";
import type { RandomizedReflector } from "./reflector-rules.js";

/**
 * The small half of a product of randomized reflectors:
 *
 *     H₁⋯Hₖ = I − U·T·YᴴΨ    and    Hₖ⋯H₁ = I − U·T̃ᴴ·YᴴΨ.
 *
 * Unless they are trimmed, Y is V = ΨU and T̃ is T.
 */
export class CompactForm {
  count: number = 0;
  readonly V: Small;
  readonly T: Small;
  readonly R: Small;
  /** Q takes the signs, so that the diagonal of R is not negative. */
  readonly signs: Small;
  private readonly Y: Small;
  private readonly reversedT: Small;

  /** @param size - The rows of Ψ. */
  constructor(arithmetic: Arithmetic, size: number, capacity: number) {
    const zeros = (rows: number): Small => new Small(arithmetic, rows, capacity);
    [this.V, this.Y] = [size, size].map(zeros);
    [this.T, this.reversedT, this.R, this.signs] = Array(4).fill(capacity).map(zeros);
  }

  /** The C with which reflectors `from` to `to - 1`, in that order, take M to M − UC, from Z = ΨM. */
  weights(Z: Small, from: number, to: number): Small {
    const T = this.reversedT.part(from, from, to - from, to - from);
    return T.adjointTimes(columnsOf(this.Y, from, to).adjointTimes(Z));
  }

  /** Moves the rows of z above the next pivot into the next column of R, and returns the rest. */
  takeTop(z: Small): Small {
    const { count: j, R, signs } = this;
    const { multiply, conjugate, zero } = z.arithmetic;
    for (let i = 0; i <= j; i++)
      R.set(i, j, i < j ? multiply(conjugate(signs.get(i, i)), z.get(i, 0)) : zero);
    return z.copy().place(0, 0, new Small(z.arithmetic, j, 1));
  }

  append({ v, y, tau, phase, norm }: RandomizedReflector): void {
    const j = this.count++;
    const { negate } = v.arithmetic;
    const extend = (T: Small, overlap: Small): void => {
      T.place(0, j, columnsOf(T, 0, j).times(overlap).scaled(negate(tau))).set(j, j, tau);
    };
    const overlap = columnsOf(this.Y, 0, j).adjointTimes(v);
    extend(this.T, overlap);
    extend(this.reversedT, y === v ? overlap : columnsOf(this.V, 0, j).adjointTimes(y));
    this.V.place(0, j, v);
    this.Y.place(0, j, y);
    this.R.set(j, j, norm);
    this.signs.set(j, j, negate(phase));
  }

  /** The columns of Q from `from` on are [signs; 0] − UC. Returns C, and ΨQ for those columns. */
  thinFactor(from: number): { C: Small; S: Small } {
    const { count: k, V } = this;
    const signs = this.signs.part(0, from, k, k - from);
    const C = this.T.resized(k, k).times(this.Y.resized(k, k).adjointTimes(signs));
    return { C, S: signs.resized(V.rows, signs.cols).minus(columnsOf(V, 0, k).times(C)) };
  }
}
