import { formatBytes } from "@orthoblock/core";
import { FormatError } from "../errors.js";

/** Measured data compresses about 2- to 20-fold, and deflate cannot pass 1032. */
const MAX_RATIO: number = 200;

/** What may expand further than that, such as a dense matrix that is nearly all zeros. */
const FREE_BYTES: number = 2 ** 25;

/** Tells compression bombs from data, by comparing one layer's output with the file as stored. */
export class Expansion {
  private unjustified: number = 0;
  private spent: number = 0;
  private innerLayer: Expansion | undefined;

  /** @param stored - How many bytes of the file have been consumed. */
  constructor(
    private readonly stored: () => number,
    private readonly isTrusted: boolean,
  ) {}

  /** For compressed data inside the output. */
  get inner(): Expansion {
    this.innerLayer ??= new Expansion(this.stored, this.isTrusted);
    return this.innerLayer;
  }

  /** Counts more output, and says whether all output so far is in proportion to the file. */
  justifies(bytes: number): boolean {
    this.unjustified += bytes;
    if (this.isTrusted || this.unjustified <= MAX_RATIO * (this.stored() - this.spent)) {
      this.unjustified = 0;
      this.spent = this.stored();
      return true;
    }
    if (this.unjustified <= FREE_BYTES) return false;
    throw new FormatError(
      `over ${formatBytes(FREE_BYTES)} of it expands more than ${MAX_RATIO}-fold, as a compression ` +
        "bomb does; to read it anyway, use the option trusted",
    );
  }
}
