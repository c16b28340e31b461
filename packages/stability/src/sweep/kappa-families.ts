import {
  type Arithmetic,
  type DenseMatrix,
  float64,
  InputError,
  lookUp,
  type Named,
  Small,
} from "@orthoblock/core";
import { gluedBlocks, logscaled, monomialBlocks } from "@orthoblock/gallery";
import { conditionNumber } from "../measures/condition.js";
import type { SweepMatrix } from "./sweep.js";

export interface KappaOptions {
  readonly rows: number;
  readonly cols: number;
  /** Of the sweep, and of the glued blocks. */
  readonly blockSize: number;
  /** The matrices are rounded to it, and κ rises to about its 1/u, or 1e16. Float64 by default. */
  readonly precision?: Arithmetic;
  /** The most matrices; 16 by default. */
  readonly points?: number;
  readonly seed?: number;
}

/** A member of a family, with its measured condition number. */
export interface KappaMatrix extends SweepMatrix {
  readonly family: string;
  readonly kappa: number;
}

interface KappaFamily extends Named {
  /** The parameter that gives a κ of roughly 10^digits. */
  parameter(digits: number, cols: number): number;
  make(parameter: number, options: Required<KappaOptions>): DenseMatrix;
}

/** What one more power in a monomial block adds to log₁₀ κ, as measured. */
const DIGITS_PER_POWER: number = 1.2;

/** The generators want whole blocks. Surplus columns are dropped. */
function wholeBlocks(cols: number, blockSize: number): number {
  return Math.ceil(cols / blockSize) * blockSize;
}

const FAMILIES: readonly KappaFamily[] = [
  {
    id: "standard",
    parameter: (digits) => 10 ** digits,
    make: (kappa, { rows, cols, seed }) => logscaled(rows, cols, kappa, seed),
  },
  {
    id: "glued",
    parameter: (digits) => 10 ** (digits / 2),
    make(factor, { rows, cols, blockSize, seed }): DenseMatrix {
      const width = Math.min(blockSize, cols);
      return gluedBlocks(rows, wholeBlocks(cols, width), width, factor, factor, seed);
    },
  },
  {
    id: "monomial",
    parameter: (digits, cols) => Math.min(Math.ceil(digits / DIGITS_PER_POWER), cols),
    make: (powers, { rows, cols, seed }) =>
      monomialBlocks(rows, wholeBlocks(cols, powers), powers, seed),
  },
];

/** The families of the κ-plots in Carson, Lund, Rozložník and Thomas's survey. */
export const kappaFamilies: readonly Named[] = FAMILIES;

function checkSizes({ rows, cols, blockSize, points }: Required<KappaOptions>): void {
  for (const [name, value] of Object.entries({ rows, cols, blockSize, points })) {
    if (Number.isInteger(value) && value >= 1) continue;
    throw new InputError(`${name} must be a whole number of at least 1, got ${value}`);
  }
  const needed = wholeBlocks(cols, Math.min(blockSize, cols));
  if (rows >= needed) return;
  throw new InputError(
    `${cols} columns in blocks of ${blockSize} need ${needed} rows, got ${rows}`,
  );
}

/** Matrices of one family for `sweep`, with rising κ. Those that round to singular ones are left out. */
export function kappaMatrices(name: string, options: KappaOptions): KappaMatrix[] {
  const family = lookUp("family", name, FAMILIES);
  const { rows, cols, blockSize, precision = float64, points = 16, seed = 0 } = options;
  const settings = { rows, cols, blockSize, precision, points, seed };
  checkSizes(settings);
  const digits = Math.round(-Math.log10(Math.max(precision.unitRoundoff, float64.unitRoundoff)));
  const parameters = new Set(
    Array.from({ length: points }, (_, k) => family.parameter((digits * (k + 1)) / points, cols)),
  );
  return [...parameters]
    .map((parameter, k) => {
      const whole = Small.from(precision, family.make(parameter, settings));
      const matrix = whole.resized(rows, cols).toDense();
      const kappa = conditionNumber(matrix);
      return { id: `${family.id} ${k + 1}`, matrix, blockSize, family: family.id, kappa };
    })
    .filter(({ kappa }) => Number.isFinite(kappa));
}
