// What the ranks are asked to time, and what they answer.
import { fileURLToPath } from "node:url";
import type { Traffic } from "@orthoblock/mpi";
import type { SolveOptions } from "orthoblock";
import type { Timing } from "../timing.js";
import { launch, type Site, UNBOUND } from "./launch.js";

export interface Job {
  readonly repeats: number;
  /** Points along a side of the convection-diffusion problem. */
  readonly size: number;
  readonly solvers: Readonly<Record<string, SolveOptions>>;
  /** The rows and columns of a matrix to factor in place, if any. */
  readonly qr?: readonly [rows: number, cols: number];
  readonly ghostDepth?: number;
}

/** A timing, with rank 0's traffic in one run. */
export interface Run extends Timing {
  readonly traffic: Traffic;
  readonly iterations?: number;
}

export interface Network {
  /** Seconds for a reduction of one number on two ranks. */
  readonly latency: number;
  /** Bytes a second in each direction of an exchange. */
  readonly bandwidth: number;
}

export interface Answer {
  readonly network: Network;
  readonly runs: readonly Run[];
}

const PROGRAM: string = fileURLToPath(new URL("cluster/rank.js", import.meta.url));

export function runJob(job: Job, ranks: number, site: Site = UNBOUND): Answer | undefined {
  const { status, stdout, stderr, error } = launch(
    ranks,
    [process.execPath, PROGRAM, JSON.stringify(job)],
    site,
  );
  if (status === 0) return JSON.parse(stdout);
  console.error(
    `The job on ${ranks} ranks failed, so it is left out:\n${error?.message ?? stderr}`,
  );
  return undefined;
}
