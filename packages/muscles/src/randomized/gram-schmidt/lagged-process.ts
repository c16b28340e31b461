import {
  type Block,
  type Method,
  type Process,
  type Progress,
  type Pushed,
  type Skeleton,
  type Sketched,
  Small,
  type Space,
} from "@orthoblock/core";
import { divideBySketch } from "../divide-by-sketch.js";
import { columnsOf, type Precisions, Sketcher, sketchOrthonormal } from "../sketcher.js";
import { SketchedBasis } from "./sketched-basis.js";

/** A block waits unnormalized after its projection, and is sketched together with the next. */
class LaggedRbgs implements Process {
  private readonly sketcher: Sketcher;
  private readonly finished: SketchedBasis;
  private columns: number = 0;

  constructor(
    space: Space,
    private readonly basis: Block,
    precisions: Precisions,
  ) {
    this.sketcher = new Sketcher(space, basis, precisions);
    this.finished = new SketchedBasis(this.sketcher, basis, {});
  }

  push(width: number): Pushed {
    const { basis, columns: k } = this;
    const I = Small.identity(basis.arithmetic, width);
    if (k === 0) {
      this.columns = width;
      return { coefficients: I, columns: width, final: 0 };
    }
    const { P, progress } = this.finishWaiting(width);
    if (progress.final < k)
      return { ...progress, coefficients: new Small(basis.arithmetic, k + width, width) };
    const C = this.finished.project(basis.slice(k, k + width), P);
    this.columns += width;
    return { ...progress, coefficients: C.above(I), columns: this.columns };
  }

  flush(): Progress {
    const { columns } = this;
    return columns === this.finished.columns
      ? { columns, final: columns }
      : this.finishWaiting(0).progress;
  }

  sketched(): Sketched {
    return this.finished.sketched();
  }

  /** Normalizes the waiting block, and sketches the `width` columns after it, in one reduction. */
  private finishWaiting(width: number): { P: Small; progress: Progress } {
    const { basis, sketcher, finished } = this;
    const from = finished.columns;
    const U = basis.slice(from, this.columns);
    const both = sketcher.of(basis.slice(from, this.columns + width));
    const { R } = finished.append(divideBySketch(sketcher, U, columnsOf(both, 0, U.cols)));
    const correction = { from, T: new Small(R.arithmetic, from, U.cols).above(R) };
    this.columns = finished.columns;
    return {
      P: columnsOf(both, U.cols),
      progress: { columns: this.columns, final: this.columns, ...(U.cols > 0 && { correction }) },
    };
  }
}

/**
 * Randomized Gram-Schmidt with explicit sketches in one reduction a block. It calls no muscle.
 * @internal
 */
export function laggedRbgs(method: Method, precisions: Precisions = {}): Skeleton {
  return {
    ...method,
    ...sketchOrthonormal,
    start: (space, basis) => new LaggedRbgs(space, basis, precisions),
  };
}
