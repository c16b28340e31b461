import { type Block, type Factorization, norms, Small, type Space } from "@orthoblock/core";
import { defaultSketch, type Precisions, Sketcher, sketchFor } from "../sketcher.js";
import { CompactForm } from "./compact-form.js";
import { type ReflectorRule, trimmed, whole } from "./reflector-rules.js";

export interface RhqrOptions extends Precisions {
  /** Takes the reflectors of trimRHQR, whose sketch may have fewer rows than there are columns. */
  readonly trim?: boolean;
}

/**
 * Randomized reflectors that overwrite the columns of `U` from left to right. With `form` they are
 * Q in implicit form.
 * @internal
 */
export class RandomizedReflectors {
  /** Applies Ψ, which keeps as many rows as `U` has columns. */
  readonly sketcher: Sketcher;
  readonly form: CompactForm;
  readonly rule: ReflectorRule;
  private readonly kept: number;

  constructor(
    private readonly space: Space,
    readonly U: Block,
    { trim, ...precisions }: RhqrOptions = {},
  ) {
    const rest = trim ? (space.sketch ?? defaultSketch(U.rows, U.cols)) : sketchFor(space, U);
    this.kept = Math.min(U.rows, U.cols);
    this.sketcher = new Sketcher(space, U, precisions, { kind: "keep", rows: this.kept, rest });
    const { small, size } = this.sketcher;
    this.form = new CompactForm(small, size, U.cols);
    this.rule = (trim ? trimmed : whole)(space.withArithmetic(small), rest, this.kept);
  }

  /** Applies reflectors `from` to `to - 1` to M, given Z = ΨM. */
  reflect(M: Block, Z: Small, from: number, to: number): void {
    const C = this.form.weights(Z, from, to);
    this.space.subtractProduct(M, this.U.slice(from, to), C.in(M.arithmetic));
  }

  /**
   * Turns the next column w, which has met all reflectors so far, into its own, given z = Ψw. Returns
   * false at a breakdown.
   */
  eliminate(z: Small): boolean {
    const { space, form, kept, sketcher } = this;
    const j = form.count;
    const w = this.U.column(j);
    const below = form.takeTop(z);
    if (j >= kept || !z.isFinite()) return false;
    const H = this.rule(below, j) ?? this.ofZero(w, j);
    const divisor = H && Small.of(z.arithmetic, 1, 1, () => H.divisor).in(sketcher.sums);
    if (!(H && divisor?.isFinite() && divisor.magnitude(0, 0) > 0 && H.v.isFinite())) return false;
    form.append(H);
    space.solveRight(w, divisor);
    space.setRows(w, 0, H.v.resized(kept, 1));
    return true;
  }

  /** Writes the columns of Q from `from` on to `Q`, and returns their sketch. */
  writeQ(Q: Block, from: number): Small {
    const { space, form } = this;
    const { C, S } = form.thinFactor(from);
    const U = this.U.slice(0, form.count);
    if (Q.equals(U)) space.multiplyRight(Q, C.in(Q.arithmetic).negated());
    else {
      space.clear(Q);
      space.subtractProduct(Q, U, C.in(Q.arithmetic));
    }
    space.setRows(Q, 0, S.resized(this.kept, Q.cols));
    return S;
  }

  /** Overwrites the reflectors with Q. */
  finish(): Factorization {
    const { U, form, sketcher } = this;
    const S = this.writeQ(U.slice(0, form.count), 0);
    return {
      R: form.R.in(U.arithmetic),
      accepted: form.count,
      sketched: { sketch: sketcher.sketch, S },
    };
  }

  /** A zero remainder takes the reflector of eⱼ. One that only its sketch misses is a breakdown. */
  private ofZero(w: Block, j: number): ReturnType<ReflectorRule> {
    const { space, sketcher } = this;
    space.setRows(w, 0, new Small(w.arithmetic, j, 1));
    if (space.reduce(norms(w))[0].magnitude(0, 0) > 0) return undefined;
    const unit = new Small(sketcher.small, sketcher.size, 1);
    unit.set(j, 0, sketcher.small.one);
    const H = this.rule(unit, j);
    return H && { ...H, norm: sketcher.small.zero };
  }
}
