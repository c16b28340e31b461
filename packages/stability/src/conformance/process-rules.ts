import {
  type Block,
  type Process,
  type Progress,
  type Pushed,
  readBlock,
  type Skeleton,
  Small,
  type Space,
} from "@orthoblock/core";
import { checkProduct } from "./factor-rules.js";
import { demand } from "./failure.js";

function sameColumns(A: Small, B: Small, from: number, to: number): boolean {
  const words = A.rows * A.arithmetic.words;
  for (let k = from * words; k < to * words; k++) if (A.data[k] !== B.data[k]) return false;
  return true;
}

/** Holds each call of a process to its contract. */
class WatchedProcess implements Process {
  private progress: Progress = { columns: 0, final: 0 };
  private before: Small;

  constructor(
    private readonly process: Process,
    private readonly space: Space,
    private readonly basis: Block,
    private readonly X: Small,
    private readonly meaningful: number,
  ) {
    this.before = new Small(X.arithmetic, X.rows, 0);
  }

  push(width: number): Pushed {
    const { X } = this;
    const [first, end] = [this.progress.columns, this.progress.columns + width];
    this.space.setRows(this.basis.slice(first, end), 0, X.part(0, first, X.rows, width));
    const pushed = this.process.push(width);
    const { coefficients: C, columns } = pushed;
    const call = `the push of columns ${first} to ${end - 1}`;
    demand(
      C.rows === end && C.cols === width,
      "process",
      `${call} gave ${C.rows}×${C.cols} coefficients, not ${end}×${width}`,
    );
    const now = this.follow(pushed, end, call);
    const usable = Math.max(Math.min(columns, this.meaningful) - first, 0);
    const block = X.part(0, first, X.rows, usable);
    checkProduct(
      block,
      now,
      C.resized(columns, usable),
      "process",
      `block = basis·coefficients after ${call}`,
    );
    return pushed;
  }

  flush(): Progress {
    const progress = this.process.flush();
    demand(progress.final === progress.columns, "process", "the flush left provisional columns");
    this.follow(progress, this.progress.columns, "the flush");
    return progress;
  }

  close(): void {
    this.process.close?.();
  }

  /** Checks what a call did to earlier columns, and returns the usable ones. */
  private follow(progress: Progress, pushed: number, call: string): Small {
    const { before, progress: earlier } = this;
    const { columns, final, correction } = progress;
    demand(
      earlier.final <= final && final <= columns && columns <= pushed,
      "process",
      `${call} made ${final} final and ${columns} usable of ${pushed} columns, with ${earlier.final} final before`,
    );
    const now = readBlock(this.space, this.basis.slice(0, columns));
    const kept = Math.min(columns, earlier.columns);
    const from = Math.min(correction?.from ?? kept, kept);
    const to = Math.min(from + (correction?.T.cols ?? 0), kept);
    demand(from >= earlier.final, "process", `${call} corrected column ${from}, which was final`);
    demand(
      sameColumns(before, now, 0, from) && sameColumns(before, now, to, kept),
      "process",
      `${call} changed a column that its correction does not name`,
    );
    if (correction) {
      const width = Math.max(Math.min(to, this.meaningful) - from, 0);
      const T = correction.T.resized(columns, width);
      const old = before.part(0, from, before.rows, width);
      checkProduct(old, now, T, "process", `old columns = basis·T after ${call}`);
    }
    [this.before, this.progress] = [now, progress];
    return now;
  }
}

/**
 * The same skeleton under watch. Each block of `X` is written to the basis only just before its
 * push, as a Krylov solver does. Products are checked for the leading `meaningful` columns.
 */
export function watchedSkeleton(skeleton: Skeleton, X: Small, meaningful: number): Skeleton {
  return {
    id: skeleton.id,
    start: (space, basis, muscles) =>
      new WatchedProcess(skeleton.start(space, basis, muscles), space, basis, X, meaningful),
  };
}
