import { type Block, InputError, type Operator, partsOf, type Space } from "@orthoblock/core";
import { checkNumbers } from "../input/matrix.js";

/** Nothing, where the product was written to `out`. */
// biome-ignore lint/suspicious/noConfusingVoidType: a function without a return statement must fit.
export type Answer = ArrayLike<number> | void;

/**
 * A linear map as a synchronous function. It either returns A·x, or writes it to `out`, which comes
 * zeroed, and returns nothing. Both arrays are copies that the next call uses again.
 */
export type OperatorFunction = (x: Float64Array, out: Float64Array) => Answer;

/** A, or the preconditioner on one side of it. */
export type Role = "A" | "left" | "right";

/** Asks the caller to apply an operator to `x`, as an `OperatorFunction` would. */
export interface ProductRequest {
  readonly operator: Role;
  readonly x: Float64Array;
  readonly out: Float64Array;
}

export function nameOf(role: Role): string {
  return role === "A" ? "A" : "the preconditioner";
}

/** An operator that the caller applies to plain arrays. It serves blocks of every precision. */
export class FunctionOperator implements Operator {
  private readonly x: Float64Array;
  private readonly out: Float64Array;
  /** Whether it has ever returned an array or written to `out`; unknown before the first call. */
  private hasAnswered: boolean | undefined;

  /** @param space - Its range. */
  constructor(
    private readonly space: Space,
    readonly map: OperatorFunction,
    private readonly role: Role,
    private readonly domain: Space = space,
  ) {
    const parts = partsOf(space.arithmetic.field);
    [this.x, this.out] = [domain, space].map(({ share }) => new Float64Array(share.rows * parts));
  }

  /** What to tell a caller whose function may have lost its results. */
  get suspicion(): string | undefined {
    if (this.hasAnswered !== false) return undefined;
    return `${nameOf(this.role)} returned nothing and left out zero; return the product, or write it to out`;
  }

  apply(X: Block, Y: Block): void {
    const { map } = this;
    for (let j = 0; j < X.cols; j++) {
      const { x, out } = this.request(X.column(j));
      this.accept(map(x, out), Y.column(j));
    }
  }

  request(column: Block): ProductRequest {
    this.domain.read(column, this.x);
    return { operator: this.role, x: this.x, out: this.out.fill(0) };
  }

  accept(answer: Answer, column: Block): void {
    const { space, out } = this;
    const name = nameOf(this.role);
    const data = answer ?? out;
    this.hasAnswered ||= data === answer || out.some((value) => value !== 0);
    // A function of x alone cannot have meant to write a zero product to `out`.
    if (this.suspicion && this.map.length === 1) throw new InputError(this.suspicion);
    if (data instanceof Promise) {
      throw new InputError(`${name} returned a promise; only solveAsync waits for one`);
    }
    checkNumbers(data, `${name}(x)`);
    if (data.length !== out.length) {
      throw new InputError(`${name} returned ${data.length} numbers for a vector of ${out.length}`);
    }
    space.write(column, { rows: space.share.rows, cols: 1, data, field: space.arithmetic.field });
  }
}

/** The `suspicion` of the first of these operators that has one. */
export function suspicionOf(...operators: (Operator | undefined)[]): string | undefined {
  return operators
    .map((operator) => (operator instanceof FunctionOperator ? operator.suspicion : undefined))
    .find((suspicion) => suspicion !== undefined);
}
