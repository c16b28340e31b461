// The interpreter: it runs all steps of a program on one tile of rows before it goes to the next.
import { clear, copy, scale } from "./columns";
import { beat, countBeatsAt } from "./heartbeat";
import { gram, inner } from "./inner";
import { Code, Header, Size, Step } from "./layout";
import { factorLeaf } from "./leaf-qr";
import { addSquares } from "./norm";
import { get, word } from "./simd";
import { solveRight } from "./solve";
import { sparseProduct, sparseSolve } from "./sparse";
import { multiplyRightNegated, subtractProduct } from "./update";

export { normFromSums } from "./norm";

function runStep<T extends number>(
  step: usize,
  part: usize,
  from: usize,
  to: usize,
  partials: usize,
  scratch: usize,
): void {
  const size = sizeof<T>();
  const offset = from * size;
  const length = (to - from) * size;
  const y = word(step, Step.Y) + offset;
  const yStride = word(step, Step.YStride);
  const cols = word(step, Step.YCols);
  const x = word(step, Step.X) + offset;
  const xStride = word(step, Step.XStride);
  const xCols = word(step, Step.XCols);
  const m = word(step, Step.M);
  const first = word(step, Step.First);
  const second = word(step, Step.Second);

  switch (word(step, Step.Code) as i32) {
    case Code.Clear:
      for (let j: usize = 0; j < cols; j++) clear<T>(y + j * yStride, length);
      break;
    case Code.Copy:
      for (let j: usize = 0; j < cols; j++) copy<T>(y + j * yStride, x + j * xStride, length);
      break;
    case Code.Scale:
      for (let j: usize = 0; j < cols; j++) scale<T>(y + j * yStride, length, get<T>(m + j * size));
      break;
    case Code.SubtractProduct:
      subtractProduct<T>(x, xStride, xCols, y, yStride, cols, length, m, xCols * size);
      break;
    case Code.SolveRight:
      solveRight<T>(y, yStride, cols, length, m, first !== 0);
      break;
    case Code.MultiplyRight:
      multiplyRightNegated<T>(y, yStride, cols, length, m, cols * size, cols, scratch);
      break;
    case Code.SetRows: {
      const top = max<usize>(from, first);
      const bottom = min<usize>(to, second);
      for (let j: usize = 0; j < cols && top < bottom; j++) {
        const source = m + (j * (second - first) + top - first) * size;
        copy<T>(y + j * yStride + (top - from) * size, source, (bottom - top) * size);
      }
      break;
    }
    case Code.SparseProduct:
      for (let j: usize = 0; j < cols; j++) {
        sparseProduct<T>(m, x - offset + j * xStride, y - offset + j * yStride, from, to);
      }
      break;
    case Code.SparseSolve:
      for (let j: usize = 0; j < cols; j++) sparseSolve<T>(m, x + j * xStride, y + j * yStride, to);
      break;
    case Code.Inner:
      inner<T>(x, xStride, xCols, y, yStride, cols, length, partials + first, xCols * 8);
      break;
    case Code.Gram:
      gram<T>(y, yStride, cols, length, partials + first);
      break;
    case Code.Norms:
      for (let j: usize = 0; j < cols; j++) {
        addSquares<T>(y + j * yStride, length, partials + first + j * Size.NormSums * 8);
      }
      break;
    case Code.FactorLeaves:
      factorLeaf<T>(
        y,
        yStride,
        to - from,
        cols,
        m + word(first, part) * size,
        second * size,
        scratch,
      );
      break;
    case Code.MultiplyLeaves: {
      const top = word(first, part);
      const height = word(first, part + 1) - top;
      multiplyRightNegated<T>(
        y,
        yStride,
        cols,
        length,
        m + top * size,
        second * size,
        height,
        scratch,
      );
      break;
    }
    default:
      unreachable();
  }
}

function runPart<T extends number>(program: usize, part: usize, scratch: usize): void {
  const bounds = word(program, Header.Bounds);
  const end = word(bounds, part + 1);
  const tileRows = word(program, Header.TileRows);
  const partialBytes = word(program, Header.PartialBytes);
  const partials = word(program, Header.Partials) + part * partialBytes;
  clear<f64>(partials, partialBytes);
  for (let from = word(bounds, part); from < end; from += tileRows) {
    const to = min<usize>(from + tileRows, end);
    for (let k: usize = 0; k < word(program, Header.Steps); k++) {
      const step = program + (Header.Length + k * Step.Length) * 4;
      runStep<T>(step, part, from, to, partials, scratch);
    }
    beat();
  }
}

/** Runs the program at this address on the rows of one chunk. */
export function runChunk(program: usize, chunk: usize, thread: usize): void {
  const scratch = word(program, Header.Scratch) + thread * word(program, Header.ScratchBytes);
  countBeatsAt(scratch);
  const perChunk = word(program, Header.PartsPerChunk);
  const end = min<usize>((chunk + 1) * perChunk, word(program, Header.Parts));
  for (let part = chunk * perChunk; part < end; part++) {
    if (word(program, Header.EntryBytes) === 8)
      runPart<f64>(program, part, scratch + Size.CacheLine);
    else runPart<f32>(program, part, scratch + Size.CacheLine);
  }
}
