// The interpreter: it runs the steps of a program on one tile of rows before it goes to the next.
//
// A sparse product also reads rows of neighbouring parts, so it starts a new stage. The thread that
// finishes the last of those neighbours goes on with that stage while the rows are in its cache, and
// no thread ever waits for another.
import { clear } from "./columns";
import { beat, countBeatsAt } from "./heartbeat";
import { Header, Size, Step } from "./layout";
import { word } from "./simd";
import { runStep } from "./step";

export { addPartials } from "./partials";

const STEP_BYTES: usize = Step.Length * 4;

function lowest(part: usize, reach: usize): usize {
  return part - min<usize>(part, reach);
}

function beyond(part: usize, reach: usize, parts: usize): usize {
  return min<usize>(part + reach + 1, parts);
}

/** Runs the stage that starts with step `first` on one part, and then all that this makes ready. */
function runStage(
  program: usize,
  first: usize,
  arrivals: usize,
  part: usize,
  scratch: usize,
): void {
  const end = program + Header.Length * 4 + word(program, Header.Steps) * STEP_BYTES;
  let next = min<usize>(first + STEP_BYTES, end);
  while (next < end && word(next, Step.Reach) === 0) next += STEP_BYTES;

  const bounds = word(program, Header.Bounds);
  const bottom = word(bounds, part + 1);
  const tileRows = word(program, Header.TileRows);
  const partialBytes = word(program, Header.PartialBytes);
  const partials = word(program, Header.Partials) + part * partialBytes;
  if (next === end) clear<f64>(partials, partialBytes);
  for (let from = word(bounds, part); from < bottom; from += tileRows) {
    const to = min<usize>(from + tileRows, bottom);
    for (let step = first; step < next; step += STEP_BYTES) {
      const mostRows = word(step, Step.MostRows);
      for (let top = from; top < to; top += mostRows)
        runStep(step, part, top, min<usize>(top + mostRows, to), partials, scratch);
    }
    beat();
  }
  if (next === end) return;

  const parts = word(program, Header.Parts);
  const reach = word(next, Step.Reach);
  for (let other = lowest(part, reach); other < beyond(part, reach, parts); other++) {
    const arrived = (atomic.add<u32>(arrivals + other * 4, 1) as usize) + 1;
    if (arrived < beyond(other, reach, parts) - lowest(other, reach)) continue;
    runStage(program, next, arrivals + parts * 4, other, scratch);
  }
}

/** Runs the program at this address, starting from the rows of one chunk. */
export function runChunk(program: usize, chunk: usize, thread: usize): void {
  const scratch = word(program, Header.Scratch) + thread * word(program, Header.ScratchBytes);
  countBeatsAt(scratch);
  const first = program + Header.Length * 4;
  const parts = word(program, Header.Parts);
  const perChunk = word(program, Header.PartsPerChunk);
  const half = parts / 2;
  for (let k = chunk * perChunk; k < min<usize>((chunk + 1) * perChunk, parts); k++) {
    const mirrored = k < half ? half - 1 - k : half + parts - 1 - k;
    const part = word(program, Header.Outwards) ? mirrored : k;
    runStage(program, first, word(program, Header.Arrivals), part, scratch + Size.CacheLine);
  }
}
