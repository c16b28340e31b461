// The options that every call takes, and what they come to.
import type { Arithmetic, Field, Ranks } from "@orthoblock/core";
import { complex } from "@orthoblock/precision";
import { type Backend, backendFor, type ChosenBackend } from "./backend.js";
import { checkCount, checkType } from "./input/options.js";
import { arithmeticOf, type Precision } from "./precisions.js";
import { sharedOptions } from "./ranks.js";

/** What every call takes. */
export interface CommonOptions<P extends Precision = Precision> {
  /** `auto`, the default, is the first of `native`, `wasm` and `js` that is there and has the precision. */
  readonly backend?: Backend;
  /** The most threads to use; by default the cores that the process may use. It changes no bit of the result. */
  readonly threads?: number;
  /**
   * `float64` by default. The input is rounded to it, and complex follows from the data. Results in
   * `double-double` have `low` words.
   */
  readonly precision?: P;
  /** Called after each global reduction with their number so far, for progress displays. */
  readonly onReduction?: (reductions: number) => void;
  /**
   * From `world()` of orthoblock/mpi. Each rank then hands over its own rows of every tall input,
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

/** Where and in what a call computes. */
export interface Setting extends Pick<CommonOptions, "threads" | "onReduction" | "ranks"> {
  /** What must be the same on all ranks. */
  readonly agreed?: Readonly<Record<string, unknown>>;
  readonly backend: ChosenBackend;
  readonly arithmetic: Arithmetic;
}

/** @param fields - Those of all the call's inputs. */
export function settingOf(options: CommonOptions, ...fields: (Field | undefined)[]): Setting {
  const { ranks, threads = ranks?.threads, onReduction } = options;
  checkCount("threads", threads, 1);
  checkType("onReduction", onReduction, "function");
  const real = arithmeticOf(options.precision);
  const arithmetic = fields.includes("complex") ? complex(real) : real;
  return {
    backend: backendFor(arithmetic, options.backend),
    arithmetic,
    threads,
    onReduction,
    ...(ranks && { ranks, agreed: sharedOptions(options) }),
  };
}
