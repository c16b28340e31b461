// Ends the job when one rank cannot go on. Many may fail at once, and only one of them should speak.
import { writeSync } from "node:fs";
import type { Handle } from "./abi.js";
import { intFrom, type Library } from "./library.js";
import { Staging } from "./staging.js";

const FAILURE_TAG: number = 1;
/** A failing rank tells this many ranks above it, each of which tells more if it fails too. */
const RANKS_TOLD: number = 64;
const LISTEN_MS: number = 600;
const POLL_MS: number = 10;
/** How long a silent rank waits for the one that speaks to end the job. */
const PATIENCE_MS: number = 3000;
/** Launchers drop the output that is under way when a job is aborted. */
const FLUSH_MS: number = 100;

function sleep(ms: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
}

function lowerRankFailed(library: Library, communicator: Handle): boolean {
  const { double, anySource, noStatus } = library.abi;
  const rank = intFrom(library, "Comm_rank", communicator);
  const size = intFrom(library, "Comm_size", communicator);
  const staging = new Staging();
  staging.reserve(1);
  for (let above = rank + 1; above < Math.min(size, rank + 1 + RANKS_TOLD); above++) {
    library.call(
      "Isend",
      staging.address,
      0,
      double,
      above,
      FAILURE_TAG,
      communicator,
      staging.address,
    );
  }
  // Probing also keeps this rank's own messages moving.
  const found = new Int32Array(1);
  for (let waited = 0; size > 1 && waited < (rank > 0 ? LISTEN_MS : FLUSH_MS); waited += POLL_MS) {
    library.call("Iprobe", anySource, FAILURE_TAG, communicator, found, noStatus);
    if (found[0]) return true;
    sleep(POLL_MS);
  }
  return false;
}

/** Prints `line` unless a lower rank has failed too, and aborts all ranks with `status`. */
export function endJob(
  library: Library,
  communicator: Handle,
  status: number,
  line?: string,
): never {
  if (lowerRankFailed(library, communicator)) sleep(PATIENCE_MS);
  if (line) writeSync(2, `orthoblock: ${line.replace(/\p{Cc}+/gu, " ")}\n`);
  sleep(FLUSH_MS);
  library.call("Abort", library.abi.world, status);
  return process.exit(status);
}
