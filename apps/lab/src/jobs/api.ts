// What the page and its workers say to each other.
import type { Matrix } from "@orthoblock/core";
import type { Precision } from "orthoblock";

/** A file that has been read. */
export interface Upload {
  readonly name: string;
  readonly contents: Matrix;
  /** What the reader skipped, or may have misread. */
  readonly warnings: readonly string[];
}

/** A gallery matrix, or a file. An address gives only the name of one. */
export type Source =
  { readonly gallery: string } | { readonly name: string; readonly contents?: Matrix };

/** What every method is run with. */
export interface Conditions {
  readonly precision: Precision;
  readonly blockSize: number;
}

/** A part of a job's result. `share` of the work is done with it. */
export interface Step<Value> {
  readonly value: Value;
  readonly share: number;
}

export type Steps<Value> = Iterable<Step<Value>> | AsyncIterable<Step<Value>>;

export type Reply<Value> =
  | ({ readonly status: "running" } & Step<Value>)
  | { readonly status: "done" }
  | { readonly status: "failed"; readonly message: string };
