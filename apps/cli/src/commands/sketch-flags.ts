import type { Command } from "commander";
import { decimal, wholeNumber } from "../flags.js";

export interface SketchFlags {
  readonly sketch?: string;
  readonly sketchSize?: number;
  readonly epsilon?: number;
  readonly delta?: number;
}

/** Adds the flags that say how the sketch of a randomized method is drawn. */
export function withSketchFlags(command: Command): Command {
  return command
    .option("--sketch <id>", "the sketch of a randomized method (default: sparse-sign)")
    .option("--sketch-size <count>", "its rows (default: about 8 for each column)", wholeNumber(1))
    .option(
      "--epsilon <number>",
      "in place of a size: the most it may change a squared norm",
      decimal,
    )
    .option(
      "--delta <number>",
      "the probability that it changes one by more (default: 0.001)",
      decimal,
    );
}
