// How a paper's figure is described.
import type { Spec } from "@orthoblock/stability";
import type { Backend } from "orthoblock";
import type { Claim } from "./claims.js";
import type { Point } from "./points.js";

export interface Settings {
  readonly seed: number;
  readonly backend?: Backend;
  readonly threads?: number;
}

export interface Experiment<P extends Point = Point> {
  /** What runs, in words that are made from the experiment's own arguments. */
  readonly setup: string;
  /** Independent parts, which may run on any thread. */
  readonly runs: readonly ((settings: Settings) => P[])[];
  draw(points: readonly P[]): Spec[];
}

export interface Figure {
  /** As the paper numbers it. */
  readonly number: string;
  /** What the paper's figure shows. */
  readonly shows: string;
  /** Of the paper's matrix, if it has one. The report compares it with ours. */
  readonly size?: readonly [rows: number, cols: number];
  /** How else our experiment departs from the paper's. */
  readonly changes?: string;
  readonly experiment: Experiment;
  readonly claims: readonly Claim[];
}

export interface Paper {
  /** Authors, title and year. */
  readonly citation: string;
  /** Empty if the paper has none. */
  readonly figures: readonly Figure[];
}
