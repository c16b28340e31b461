import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { peerFile } from "../paths.js";

export interface Limits {
  /** Float64 flops a second in multiply-adds. */
  readonly flops: number;
  /** Bytes read a second, from far more memory than the caches hold. */
  readonly bandwidth: number;
}

/** Compiled for this very processor, so that the limits do not depend on our kernels. */
export function measureLimits(
  scratch: string,
  threads: number,
  quick: boolean,
): Limits | undefined {
  const program = join(scratch, "limits");
  const tuning = process.arch === "arm64" ? "-mcpu=native" : "-march=native";
  const flags = ["-O3", tuning, "-ffp-contract=fast", "-pthread"];
  try {
    execFileSync("cc", [...flags, "-o", program, peerFile("limits.c")]);
    const megabytes = quick ? 8 : 1024;
    return JSON.parse(execFileSync(program, [`${threads}`, `${megabytes}`], { encoding: "utf8" }));
  } catch (error) {
    console.error(`The machine's limits are left out: ${error}`);
    return undefined;
  }
}
