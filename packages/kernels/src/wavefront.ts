// Sparse products in the middle of a pass. A product reads the rows around its own, so it trails the
// steps before it by its bandwidth, and whatever overwrites its source trails it in turn. A chain of
// products then moves down the rows as one front, behind which A is still in the cache. Unlike ghost
// rows, this repeats no work and copies nothing.
import type { Block } from "@orthoblock/core";
import type { WasmOperation } from "./handles.js";

/** Which steps of one pass trail the steps before them, and by how many rows. */
export class Wavefront {
  private readonly lags: number[] = [];
  /** The sources of products, until they are overwritten. */
  private read: { readonly X: Block; readonly bandwidth: number }[] = [];
  private started: boolean = false;

  /** The rows by which an operation must trail, if it reads this far from its own rows. */
  lagOf({ Y }: WasmOperation, bandwidth: number): number {
    if (!this.started) return 0;
    return this.read.reduce(
      (lag, source) => (source.X.overlaps(Y) ? Math.max(lag, source.bandwidth) : lag),
      bandwidth,
    );
  }

  add(operation: WasmOperation, bandwidth: number): void {
    const lag = this.lagOf(operation, bandwidth);
    if (lag > 0) this.lags.push(lag);
    this.read = this.read.filter(({ X }) => !X.overlaps(operation.Y));
    if (bandwidth > 0 && "X" in operation) this.read.push({ X: operation.X, bandwidth });
    this.started = true;
  }

  /** Rows from the first step to the last, and to one that lags by `further`, in whole parts. */
  depth(partRows: number, further: number = 0): number {
    const inParts = (lag: number): number => Math.ceil(lag / partRows) * partRows;
    return this.lags.reduce((sum, lag) => sum + inParts(lag), inParts(further));
  }
}
