import {
  type Arithmetic,
  type Block,
  type DenseMatrix,
  float64,
  InputError,
  Small,
  type Space,
  scaleBy,
  unitScale,
} from "@orthoblock/core";
import { gramOf, gramOfPanels, type MakePanel } from "./gram.js";
import { hermitianNorm } from "./hermitian-norm.js";
import {
  largestEntry,
  type MeasureOptions,
  measuringArithmetic,
  ownArithmetic,
  plainArithmetic,
} from "./operands.js";
import { alone, gathered, isWide, largestOverRanks } from "./over-ranks.js";

/** A triangle taken in this many strips of columns costs little more than half of a square. */
const STRIPS: number = 8;

function shapeOf({ rows, cols }: DenseMatrix): string {
  return `${rows}×${cols}`;
}

function adjointOf(M: DenseMatrix): DenseMatrix {
  return Small.from(ownArithmetic(M), M).adjoint().toDense();
}

/** `M` without the rows of zeros at its foot. */
function trimmed(M: Small): Small {
  let height = 0;
  for (let j = 0; j < M.cols; j++) {
    for (let i = M.rows; i > height; i--) if (M.magnitude(i - 1, j) !== 0) height = i;
  }
  return M.resized(height, M.cols);
}

function stripsOf(R: Small): Small[] {
  const width = STRIPS * Math.ceil(R.cols / STRIPS ** 2);
  return Array.from({ length: Math.ceil(R.cols / width) }, (_, k) =>
    trimmed(R.part(0, k * width, R.rows, Math.min(width, R.cols - k * width))),
  );
}

function roundedTo(arithmetic: Arithmetic, space: Space, E: Block): Block {
  if (E.arithmetic === arithmetic) return E;
  const rounded = space.withArithmetic(arithmetic).allocate(E.cols);
  space.copy(rounded, E);
  return rounded;
}

/** A matrix X whose factorizations are measured. What depends on X alone is computed once. */
export class Residuals {
  private readonly largest: number;
  /** Everything is measured for X times this power of two, so that no square overflows. */
  private readonly scale: number;
  private readonly isWide: boolean;
  private readonly grams: Map<Arithmetic, Small> = new Map();
  private squaredNorm: number | undefined;

  constructor(
    private readonly X: DenseMatrix,
    private readonly options: MeasureOptions,
  ) {
    this.largest = largestOverRanks(X, "X", options);
    this.isWide = isWide(X, options);
    this.scale = unitScale(float64, this.largest);
  }

  /** ‖X − QR‖₂/‖X‖₂ */
  ofProduct(Q: DenseMatrix, R: DenseMatrix): number {
    const { X, scale, options } = this;
    const sizes = [this.largest, largestOverRanks(Q, "Q", options), largestEntry(R, "R")];
    if (X.rows !== Q.rows || Q.cols !== R.rows || R.cols !== X.cols) {
      const [x, q, r] = [X, Q, R].map(shapeOf);
      throw new InputError(`a ${q} Q and a ${r} R are no factors of a ${x} matrix`);
    }
    if (sizes.some(Number.isNaN)) return Number.NaN;
    const arithmetic = measuringArithmetic(options, X, Q, R);
    const scaledR = Small.from(arithmetic, R).scaled(arithmetic.from(scale));
    // The adjoint of a wide matrix has the same norms, and the smaller Gram matrix.
    const [whole, left, right] = this.isWide
      ? [
          adjointOf(gathered(X, options)),
          scaledR.adjoint().toDense(),
          Small.from(arithmetic, gathered(Q, options)).adjoint(),
        ]
      : [X, Q, scaledR];
    const strips = stripsOf(right);
    const plain = plainArithmetic(X, Q, R);
    const difference: MakePanel = (space, load) => {
      const [E, basis] = [load(whole), load(left)];
      scaleBy(space, E, scale);
      for (const [k, strip] of strips.entries()) {
        const first = k * strips[0].cols;
        space.subtractProduct(
          E.slice(first, first + strip.cols),
          basis.slice(0, strip.rows),
          strip,
        );
      }
      return roundedTo(plain, space, E);
    };
    const G = gramOfPanels(
      whole,
      arithmetic,
      this.isWide ? alone(options) : options,
      difference,
      plain,
    );
    return Math.sqrt(this.relative(G));
  }

  /** ‖XᴴX − RᴴR‖₂/‖X‖₂² */
  ofCholesky(R: DenseMatrix): number {
    const { X, scale, options } = this;
    const sizes = [this.largest, largestEntry(R, "R")];
    if (R.cols !== X.cols) {
      throw new InputError(`a ${shapeOf(R)} R is no factor of a ${shapeOf(X)} matrix`);
    }
    if (sizes.some(Number.isNaN)) return Number.NaN;
    const arithmetic = measuringArithmetic(options, X, R);
    return this.relative(this.gram(arithmetic).minus(gramOf(R, arithmetic, alone(options), scale)));
  }

  private gram(arithmetic: Arithmetic): Small {
    const G = this.grams.get(arithmetic) ?? gramOf(this.X, arithmetic, this.options, this.scale);
    this.grams.set(arithmetic, G);
    return G;
  }

  /** ‖H‖₂/‖X‖₂², where 0/0 is 0. */
  private relative(H: Small): number {
    const { X, scale, options } = this;
    const error = hermitianNorm(H);
    if (error === 0) return 0;
    const plain = plainArithmetic(X);
    this.squaredNorm ??= hermitianNorm(
      this.isWide
        ? gramOf(adjointOf(gathered(X, options)), plain, alone(options), scale)
        : this.gram(plain),
    );
    return error / this.squaredNorm;
  }
}

/** ‖X − QR‖₂/‖X‖₂. It is 0 if X and QR are both zero, and NaN if an entry is not finite. */
export function residual(
  X: DenseMatrix,
  Q: DenseMatrix,
  R: DenseMatrix,
  options: MeasureOptions = {},
): number {
  return new Residuals(X, options).ofProduct(Q, R);
}

/** ‖XᴴX − RᴴR‖₂/‖X‖₂². It is 0 if X and R are both zero, and NaN if an entry is not finite. */
export function choleskyResidual(
  X: DenseMatrix,
  R: DenseMatrix,
  options: MeasureOptions = {},
): number {
  return new Residuals(X, options).ofCholesky(R);
}
