import {
  type Arithmetic,
  allocateArray,
  type Block,
  type DenseMatrix,
  type Field,
  type FloatArray,
  float64,
  InputError,
  lookUp,
  type Named,
  partsOf,
  plainSpace,
  type Small,
  type Space,
} from "@orthoblock/core";
import { hasKernels, wasmAvailable, wasmSpace } from "@orthoblock/kernels";
import { complex, float32 } from "@orthoblock/precision";
import { checkCount, checkType } from "./input/options.js";

export type Backend = "auto" | "js" | "wasm" | "native";
export type Precision = "float64" | "float32";

/** The typed array that results of this precision come in. */
export type ArrayOf<P extends Precision> = P extends "float32" ? Float32Array : Float64Array;

/** What every call takes. */
export interface CommonOptions<P extends Precision = Precision> {
  /** `auto`, the default, is `wasm` wherever that has kernels for the data, and otherwise `js`. */
  readonly backend?: Backend;
  /** The most threads to use; by default the number of cores. It changes no bit of the result. */
  readonly threads?: number;
  /** `float64` by default. Complex follows from the data. */
  readonly precision?: P;
  /** Called after each global reduction with their number so far, for progress displays. */
  readonly onReduction?: (reductions: number) => void;
}

export const COMMON_KEYS: readonly string[] = ["backend", "threads", "precision", "onReduction"];

const backends: readonly Named[] = [{ id: "auto" }, { id: "js" }, { id: "wasm" }, { id: "native" }];

const precisions: readonly (Named & { readonly arithmetic: Arithmetic })[] = [
  { id: "float64", aliases: ["double"], arithmetic: float64 },
  { id: "float32", aliases: ["single"], arithmetic: float32 },
];

/** Where and in what a call computes. */
export interface Setting extends Pick<CommonOptions, "threads" | "onReduction"> {
  readonly backend: "js" | "wasm";
  readonly arithmetic: Arithmetic;
}

/** @param fields - Those of all the call's inputs. */
export function settingOf(options: CommonOptions, ...fields: (Field | undefined)[]): Setting {
  const { threads, onReduction } = options;
  checkCount("threads", threads, 1);
  checkType("onReduction", onReduction, "function");
  const real = lookUp("precision", options.precision ?? "float64", precisions).arithmetic;
  const arithmetic = fields.includes("complex") ? complex(real) : real;
  const { id } = lookUp("backend", options.backend ?? "auto", backends);
  if (id === "native")
    throw new InputError("this release has no native back end; use auto, wasm or js");
  const tuned = id === "wasm" || (id === "auto" && hasKernels(arithmetic) && wasmAvailable());
  return { backend: tuned ? "wasm" : "js", arithmetic, threads, onReduction };
}

export function openSpace(rows: number, setting: Setting): Space {
  return setting.backend === "wasm" ? wasmSpace(rows, setting) : plainSpace(rows, setting);
}

/** Runs `work`, and gives the space's memory back whatever happens. */
export function closing<T>(space: Space, work: (space: Space) => T): T {
  try {
    return work(space);
  } finally {
    space.close();
  }
}

/** A zero matrix in the narrowest typed array that holds the arithmetic's numbers. */
export function newResult(arithmetic: Arithmetic, rows: number, cols: number): DenseMatrix {
  const { field } = arithmetic;
  const Type = arithmetic.unitRoundoff >= float32.unitRoundoff ? Float32Array : Float64Array;
  const data = allocateArray<FloatArray>(
    Type,
    rows * cols * partsOf(field),
    `a ${rows}×${cols} result`,
  );
  return field === "complex" ? { rows, cols, data, field } : { rows, cols, data };
}

/** Copies a block out into an ordinary array. */
export function readResult(space: Space, X: Block): DenseMatrix {
  const result = newResult(space.arithmetic, X.rows, X.cols);
  space.read(X, result.data);
  return result;
}

/** Copies a small matrix out into an ordinary array. */
export function smallResult(M: Small): DenseMatrix {
  const result = newResult(M.arithmetic, M.rows, M.cols);
  M.writeTo(result.data);
  return result;
}
