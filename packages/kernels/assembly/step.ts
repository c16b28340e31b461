// Runs one step of a program on a range of rows.
import { clear, convert, copy, scalePlanes } from "./columns";
import { innerDoubled } from "./double-double";
import { gram, inner } from "./inner";
import { Code, Size, Sketch, Step, Types } from "./layout";
import { factorLeaf } from "./leaf-qr";
import { addSquares } from "./norm";
import { get, word } from "./simd";
import { denseSketch } from "./sketch/dense";
import { hadamardSketch } from "./sketch/hadamard";
import { sparseSignSketch } from "./sketch/sparse-sign";
import { solveRight } from "./solve";
import { complexSparse, sparseSolve } from "./sparse";
import { sparseProduct } from "./sparse-product";
import { multiplyRightNegated, subtractProduct } from "./update";

/** Where row `row` of the step's Y or X lies. */
function rowAt<T>(step: usize, block: Step, row: usize): usize {
  return word(step, block) + row * sizeof<T>();
}

function convertColumns<S, T>(
  y: usize,
  yStride: usize,
  x: usize,
  xStride: usize,
  cols: usize,
  rows: usize,
): void {
  for (let j: usize = 0; j < cols; j++) convert<S, T>(y + j * yStride, x + j * xStride, rows);
}

function runCopy<S, T>(step: usize, from: usize, to: usize): void {
  const y = rowAt<T>(step, Step.Y, from);
  const x = rowAt<S>(step, Step.X, from);
  const cols = word(step, Step.YCols);
  convertColumns<S, T>(y, word(step, Step.YStride), x, word(step, Step.XStride), cols, to - from);
}

function runSetRows<T>(step: usize, from: usize, to: usize): void {
  const first = word(step, Step.First);
  const end = word(step, Step.Second);
  const top = max<usize>(from, first);
  const bottom = min<usize>(to, end);
  for (let j: usize = 0; j < word(step, Step.YCols) && top < bottom; j++) {
    const source = word(step, Step.M) + (j * (end - first) + top - first) * sizeof<T>();
    const target = rowAt<T>(step, Step.Y, top) + j * word(step, Step.YStride);
    copy<T>(target, source, (bottom - top) * sizeof<T>());
  }
}

/** An update by a small operand, in T. If Y is stored in less, it is widened in the scratch. */
function runUpdate<S, T>(step: usize, part: usize, from: usize, to: usize, scratch: usize): void {
  const size = sizeof<T>();
  const length = (to - from) * size;
  const cols = word(step, Step.YCols);
  const planes = word(step, Step.Planes);
  const stored = rowAt<S>(step, Step.Y, from);
  const storedStride = word(step, Step.YStride);
  const widens = sizeof<S>() < size;
  const y = widens ? scratch : stored;
  const stride = widens ? length + Size.CacheLine : storedStride;
  const spare = widens ? scratch + cols * stride : scratch;
  const m = word(step, Step.M);
  const first = word(step, Step.First);
  if (widens) convertColumns<S, T>(y, stride, stored, storedStride, cols, to - from);

  switch (word(step, Step.Code) as i32) {
    case Code.Scale:
      for (let j: usize = 0; j < cols; j += planes) {
        const im = planes === 2 ? get<T>(m + (j + 1) * size) : 0;
        scalePlanes<T>(y + j * stride, stride, planes, length, get<T>(m + j * size), im);
      }
      break;
    case Code.SubtractProduct: {
      const x = rowAt<S>(step, Step.X, from);
      const xStride = word(step, Step.XStride);
      const xCols = word(step, Step.XCols);
      subtractProduct<S, T>(x, xStride, xCols, y, stride, cols, length, m, xCols * size);
      break;
    }
    case Code.SolveRight:
      solveRight<T>(y, stride, planes, cols, length, m, first !== 0);
      break;
    case Code.MultiplyRight:
      multiplyRightNegated<T>(y, stride, cols, length, m, cols * size, cols, spare);
      break;
    case Code.MultiplyLeaves: {
      const top = word(first, part);
      const height = word(first, part + 1) - top;
      const mStride = word(step, Step.Second) * size;
      multiplyRightNegated<T>(y, stride, cols, length, m + top * size, mStride, height, spare);
      break;
    }
    default:
      unreachable();
  }
  if (widens) convertColumns<T, S>(stored, storedStride, y, stride, cols, to - from);
}

function runFactorLeaf<T>(step: usize, part: usize, from: usize, to: usize, scratch: usize): void {
  const r = word(step, Step.M) + word(word(step, Step.First), part) * sizeof<T>();
  factorLeaf<T>(
    rowAt<T>(step, Step.Y, from),
    word(step, Step.YStride),
    word(step, Step.Planes),
    to - from,
    word(step, Step.YCols),
    r,
    word(step, Step.Second) * sizeof<T>(),
    scratch,
  );
}

function runSparse<T extends number>(step: usize, from: usize, to: usize): void {
  const solves = word(step, Step.Code) === Code.SparseSolve;
  const planes = word(step, Step.Planes);
  const matrix = word(step, Step.M);
  const xStride = word(step, Step.XStride);
  const yStride = word(step, Step.YStride);
  for (let j: usize = 0; j < word(step, Step.YCols); j += planes) {
    const x = word(step, Step.X) + j * xStride;
    const y = word(step, Step.Y) + j * yStride;
    if (planes === 2) complexSparse<T>(solves, matrix, x, xStride, y, yStride, from, to);
    else if (solves) sparseSolve<T>(matrix, x, y, to);
    else sparseProduct<T>(matrix, x, y, from, to);
  }
}

function runSums<S, T>(step: usize, from: usize, to: usize, partials: usize): void {
  const length = (to - from) * sizeof<S>();
  const y = rowAt<S>(step, Step.Y, from);
  const yStride = word(step, Step.YStride);
  const cols = word(step, Step.YCols);
  const x = rowAt<S>(step, Step.X, from);
  const xStride = word(step, Step.XStride);
  const xCols = word(step, Step.XCols);
  const sums = partials + word(step, Step.First);
  const isGram = word(step, Step.Second) !== 0;

  switch (word(step, Step.Code) as i32) {
    case Code.Inner:
      if (isGram) gram<S, T>(y, yStride, cols, length, sums);
      else inner<S, T>(x, xStride, xCols, y, yStride, cols, length, sums, xCols * 8);
      break;
    case Code.InnerDoubled:
      innerDoubled(x, xStride, xCols, y, yStride, cols, length, sums, isGram);
      break;
    case Code.Norms:
      for (let j: usize = 0; j < cols; j++) {
        const column = j / word(step, Step.Planes);
        addSquares<S, T>(y + j * yStride, length, sums + column * Size.NormSums * 8);
      }
      break;
    default:
      unreachable();
  }
}

function runSketch<S>(step: usize, from: usize, to: usize, partials: usize, scratch: usize): void {
  const code = word(step, Step.Code);
  const sketch = word(step, Step.M);
  const top = max<usize>(from, word(sketch, Sketch.From));
  if (top >= to) return;
  const x = rowAt<S>(step, Step.Y, top);
  const stride = word(step, Step.YStride);
  const cols = word(step, Step.YCols);
  const rows = to - top;
  const globalTop = word(sketch, Sketch.FirstRow) + top;
  const sums = partials + word(step, Step.First);
  if (code === Code.SparseSign)
    sparseSignSketch<S>(sketch, x, stride, cols, globalTop, rows, sums, scratch);
  else if (code === Code.Hadamard)
    hadamardSketch<S>(sketch, x, stride, cols, globalTop, rows, sums, scratch);
  else
    denseSketch<S>(code === Code.Gaussian, sketch, x, stride, cols, globalTop, rows, sums, scratch);
}

function runAs<S extends number, T>(
  step: usize,
  part: usize,
  from: usize,
  to: usize,
  partials: usize,
  scratch: usize,
): void {
  switch (word(step, Step.Code) as i32) {
    case Code.Clear:
      for (let j: usize = 0; j < word(step, Step.YCols); j++) {
        const y = rowAt<S>(step, Step.Y, from) + j * word(step, Step.YStride);
        clear<S>(y, (to - from) * sizeof<S>());
      }
      break;
    case Code.Copy:
      runCopy<S, T>(step, from, to);
      break;
    case Code.SetRows:
      runSetRows<S>(step, from, to);
      break;
    case Code.Scale:
    case Code.SubtractProduct:
    case Code.SolveRight:
    case Code.MultiplyRight:
    case Code.MultiplyLeaves:
      runUpdate<S, T>(step, part, from, to, scratch);
      break;
    case Code.FactorLeaves:
      runFactorLeaf<S>(step, part, from, to, scratch);
      break;
    case Code.SparseProduct:
    case Code.SparseSolve:
      runSparse<S>(step, from, to);
      break;
    case Code.Inner:
    case Code.InnerDoubled:
    case Code.Norms:
      runSums<S, T>(step, from, to, partials);
      break;
    default:
      runSketch<S>(step, from, to, partials, scratch);
  }
}

export function runStep(
  step: usize,
  part: usize,
  from: usize,
  to: usize,
  partials: usize,
  scratch: usize,
): void {
  const types = word(step, Step.Types);
  if (types === Types.Double) runAs<f64, f64>(step, part, from, to, partials, scratch);
  else if (types === Types.Single) runAs<f32, f32>(step, part, from, to, partials, scratch);
  else if (types === Types.Widening) runAs<f32, f64>(step, part, from, to, partials, scratch);
  else runCopy<f64, f32>(step, from, to);
}
