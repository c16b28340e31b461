import { type Ask, hadamardRows, type RandomSketch, sketchScale } from "@orthoblock/core";
import { roundUp } from "./arena.js";
import { Code } from "./generated/codes.js";
import { type Columns, realColumns } from "./handles.js";
import { fromPlanes } from "./real-form.js";
import { type PlannedAsk, type PlannedStep, sumTypes, TOUCH } from "./step.js";
import { Size, Sketch } from "./table/layout.js";

type SketchAsk = Extract<Ask<Columns>, { kind: "sketch" }>;

/** The kernels count rows in 32 bits, up to the end of a segment. */
const MOST_GLOBAL_ROWS: number = 2 ** 32 - 2 * Size.Segment;
/** Multiply-adds that take as long as one draw, and as one normal number. */
const DRAW: number = 32;
const NORMAL: number = 48;
/** The nonzeros of a sparse sign sketch that exist at a time. */
const MOST_SLOTS: number = 2 ** 14;

/** A method asks for the same sketch column after column. */
const keptRows: WeakMap<RandomSketch, Uint32Array> = new WeakMap();

/** Bytes from one row of the sums to the next: an odd number of cache lines uses every cache set. */
function pitchFor(cols: number): number {
  const bytes = roundUp(8 * cols, Size.Vector);
  return bytes <= Size.CacheLine ? bytes : (Math.ceil(bytes / Size.CacheLine) | 1) * Size.CacheLine;
}

function describe({ sketch, from, firstRow = 0 }: SketchAsk, pitch: number): Uint32Array {
  const words = new Uint32Array(Sketch.Kept + (sketch.kind === "hadamard" ? sketch.size : 0));
  words[Sketch.Size] = sketch.size;
  words[Sketch.Seed] = sketch.seed;
  words[Sketch.Stream] = sketch.stream;
  words[Sketch.From] = from;
  words[Sketch.FirstRow] = firstRow;
  words[Sketch.Pitch] = pitch;
  if (sketch.kind === "sparseSign") words[Sketch.Nonzeros] = sketch.nonzeros;
  if (sketch.kind === "hadamard") {
    const kept = keptRows.get(sketch) ?? hadamardRows(sketch);
    keptRows.set(sketch, kept);
    words[Sketch.LogOrder] = Math.log2(sketch.order);
    words.set(kept, Sketch.Kept);
  }
  return words;
}

function kernelFor(
  sketch: RandomSketch,
  cols: number,
): Pick<PlannedStep, "code" | "cost" | "scratch" | "mostRows"> {
  const { size } = sketch;
  const mostRows = Size.Segment;
  const scratch = (cols + 3) * (8 * mostRows + 2 * Size.CacheLine);
  switch (sketch.kind) {
    case "gaussian":
      return { code: Code.Gaussian, cost: size * (cols + NORMAL), scratch, mostRows };
    case "rademacher":
      return { code: Code.Rademacher, cost: size * (cols + 1), scratch, mostRows };
    case "sparseSign": {
      const { nonzeros } = sketch;
      const rows = roundUp(MOST_SLOTS / nonzeros, 4);
      const cost = DRAW + cols * (TOUCH + 2 * nonzeros);
      return { code: Code.SparseSign, cost, scratch: 4 * rows * (nonzeros + 2), mostRows: rows };
    }
    case "hadamard": {
      const cost = cols * (TOUCH + 2 * Math.log2(Size.Segment) + (4 * size) / Size.Segment);
      return { code: Code.Hadamard, cost, scratch: 70 * Size.Segment + 4 * size };
    }
  }
}

/** The sums are float64 whatever the ask, and lie row by row. */
export function planSketch(ask: SketchAsk): PlannedAsk | undefined {
  const types = sumTypes(ask.X, ask.arithmetic);
  if (types === undefined || (ask.firstRow ?? 0) + ask.X.rows > MOST_GLOBAL_ROWS) return undefined;
  const { X, sketch, arithmetic } = ask;
  const Y = realColumns(X);
  const pitch = pitchFor(Y.cols);
  const [scale, rowWords] = [sketchScale(sketch), pitch / 8];
  return {
    step: {
      ...kernelFor(sketch, Y.cols),
      types,
      planes: 1,
      Y,
      operand: describe(ask, pitch),
    },
    sums: sketch.size * rowWords,
    answer: (sums) =>
      fromPlanes(arithmetic, sketch.size, X.cols, (k, j) => scale * sums[k * rowWords + j]),
  };
}
