import {
  type Arithmetic,
  allocateArray,
  type Block,
  type DenseMatrix,
  type Field,
  type FloatArray,
  float64,
  isCsr,
  lookUp,
  type Named,
  partsOf,
  plainSpace,
  type Ranks,
  readBlock,
  type Small,
  type Space,
} from "@orthoblock/core";
import { hasKernels, requireKernels, wasmAvailable, wasmSpace } from "@orthoblock/kernels";
import { nativeAvailable, nativeSpace } from "@orthoblock/native";
import { bfloat16, complex, doubleDouble, float16, float32 } from "@orthoblock/precision";
import { checkCount, checkType } from "./input/options.js";
import { sharedOptions } from "./ranks.js";

export type Backend = "auto" | "js" | "wasm" | "native";
type Narrow = "float32" | "float16" | "bfloat16";
export type Precision = "float64" | "double-double" | Narrow;

/** The typed array that results of this precision come in. */
export type ArrayOf<P extends Precision> = P extends Narrow ? Float32Array : Float64Array;

/** What every call takes. */
export interface CommonOptions<P extends Precision = Precision> {
  /** `auto`, the default, is the first of `native`, `wasm` and `js` that is there and has the precision. */
  readonly backend?: Backend;
  /** The most threads to use; by default the number of cores. It changes no bit of the result. */
  readonly threads?: number;
  /**
   * `float64` by default. The input is rounded to it, and complex follows from the data. Results in
   * `double-double` have `low` words.
   */
  readonly precision?: P;
  /** Called after each global reduction with their number so far, for progress displays. */
  readonly onReduction?: (reductions: number) => void;
  /**
   * From `world()` of @orthoblock/mpi. Each rank then hands over its own rows of every tall input,
   * and gets its own rows of every tall result.
   */
  readonly ranks?: Ranks;
}

export const COMMON_KEYS: readonly string[] = [
  "backend",
  "threads",
  "precision",
  "onReduction",
  "ranks",
];

const backends: readonly Named[] = [{ id: "auto" }, { id: "js" }, { id: "wasm" }, { id: "native" }];

const precisions: readonly (Named & { readonly arithmetic: Arithmetic })[] = [
  { id: "float64", aliases: ["double"], arithmetic: float64 },
  { id: "float32", aliases: ["single"], arithmetic: float32 },
  { id: "float16", aliases: ["half"], arithmetic: float16 },
  { id: "bfloat16", arithmetic: bfloat16 },
  { id: "double-double", arithmetic: doubleDouble },
];

/** Where and in what a call computes. */
export interface Setting extends Pick<CommonOptions, "threads" | "onReduction" | "ranks"> {
  /** What must be the same on all ranks. */
  readonly agreed?: Readonly<Record<string, unknown>>;
  readonly backend: Exclude<Backend, "auto">;
  readonly arithmetic: Arithmetic;
}

/** Size plays no part: on tiny problems the two tuned back ends are level, and native starts sooner. */
function fastestFor(arithmetic: Arithmetic): Setting["backend"] {
  if (!hasKernels(arithmetic)) return "js";
  return nativeAvailable() ? "native" : wasmAvailable() ? "wasm" : "js";
}

/** @param fields - Those of all the call's inputs. */
export function settingOf(options: CommonOptions, ...fields: (Field | undefined)[]): Setting {
  const { ranks, threads = ranks?.threads, onReduction } = options;
  checkCount("threads", threads, 1);
  checkType("onReduction", onReduction, "function");
  const real = lookUp("precision", options.precision ?? "float64", precisions).arithmetic;
  const arithmetic = fields.includes("complex") ? complex(real) : real;
  const { id } = lookUp("backend", options.backend ?? "auto", backends);
  if (id === "wasm" || id === "native") requireKernels(arithmetic, id);
  return {
    backend: id === "auto" ? fastestFor(arithmetic) : (id as Setting["backend"]),
    arithmetic,
    threads,
    onReduction,
    ...(ranks && { ranks, agreed: sharedOptions(options) }),
  };
}

/**
 * The space that `open` gives, or on ranks the one that those of all ranks make together.
 *
 * @param cols - Of the input, if all ranks must have as many.
 */
export function spreadOver(
  setting: Setting,
  open: (setting: Setting) => Space,
  cols?: number,
): Space {
  const { ranks, onReduction } = setting;
  if (!ranks) return open(setting);
  const agreed = { ...setting.agreed, "the number of columns": cols };
  return ranks.spread(open({ ...setting, onReduction: undefined }), { onReduction, agreed });
}

/** @param rows - Those that this process holds. */
export function openSpace(rows: number, setting: Setting, cols?: number): Space {
  const open = { js: plainSpace, wasm: wasmSpace, native: nativeSpace }[setting.backend];
  return spreadOver(setting, (own) => open(rows, own), cols);
}

/** Runs `work`, and gives the space's memory back whatever happens. */
export function closing<T>(space: Space, work: (space: Space) => T): T {
  try {
    return work(space);
  } finally {
    space.close();
  }
}

export function arrayTypeOf({
  unitRoundoff,
}: Arithmetic): Float32ArrayConstructor | Float64ArrayConstructor {
  return unitRoundoff >= float32.unitRoundoff ? Float32Array : Float64Array;
}

function hasLowWords({ unitRoundoff }: Arithmetic): boolean {
  return unitRoundoff < float64.unitRoundoff;
}

/** A zero matrix in the narrowest typed arrays that hold the arithmetic's numbers. */
export function newResult(arithmetic: Arithmetic, rows: number, cols: number): DenseMatrix {
  const { field } = arithmetic;
  const length = rows * cols * partsOf(field);
  const zeros = (): FloatArray =>
    allocateArray<FloatArray>(arrayTypeOf(arithmetic), length, `a ${rows}×${cols} result`);
  return {
    rows,
    cols,
    data: zeros(),
    ...(field === "complex" && { field }),
    ...(hasLowWords(arithmetic) && { low: zeros() }),
  };
}

/** Whether `matrix` has the arrays that a result in this arithmetic has. */
export function canHold(matrix: object, arithmetic: Arithmetic): matrix is DenseMatrix {
  const { data, low } = matrix as Partial<DenseMatrix>;
  const Type = arrayTypeOf(arithmetic);
  const lowFits = hasLowWords(arithmetic) ? low instanceof Type : low === undefined;
  return !isCsr(matrix) && data instanceof Type && lowFits;
}

/** Copies a block out, by default into ordinary new arrays. */
export function readResult(
  space: Space,
  X: Block,
  result: DenseMatrix = newResult(space.arithmetic, space.share.rows, X.cols),
): DenseMatrix {
  const { first, rows } = space.share;
  space.read(X, result.data);
  for (let j = 0; result.low && j < X.cols; j++) {
    const { low = [] } = readBlock(space, X.column(j)).part(first, 0, rows, 1).toDense();
    result.low.set(low, j * low.length);
  }
  return result;
}

/** Copies a small matrix out into ordinary arrays. */
export function smallResult(M: Small): DenseMatrix {
  const result = newResult(M.arithmetic, M.rows, M.cols);
  M.writeTo(result.data);
  result.low?.set(M.toDense().low ?? []);
  return result;
}
