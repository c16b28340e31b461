// Lays a real CSR matrix out for the product: see `Batch`. A matrix from a grid then needs almost no
// indices, and one with a band of up to 32,000 columns needs two bytes for each.
import type { CsrLike, FloatArray } from "@orthoblock/core";
import { Batch, Form, Group, Product, Size } from "../assembly/layout.js";
import { type Arena, roundUp } from "./arena.js";
import type { ArenaSparse } from "./handles.js";
import { alike } from "./sparse-runs.js";

/** Fewer rows are not worth a batch of their own. A whole number of vectors in either precision. */
const FEWEST_SHIFTED_ROWS: number = 8;
/** Longer batches would each sweep all of a segment's x, and push it out of the first-level cache. */
const MOST_SCATTERED_ROWS: number = 2 * Group.Rows;
const FARTHEST_NEAR: number = 2 ** 15 - 1 - Size.Segment;

interface Neighbours {
  readonly form: Form.Shifted | Form.Single;
  readonly width: number;
  readonly first: number;
  readonly count: number;
}

interface Scattered {
  readonly form: Form.Near | Form.Far;
  readonly width: number;
  readonly rows: number[];
}

type PlannedBatch = Neighbours | Scattered;

/** The largest distance from the diagonal in a row. */
function reachOf({ indptr, indices }: CsrLike, row: number): number {
  let reach = 0;
  for (let k = indptr[row], end = indptr[row + 1]; k < end; k++) {
    reach = Math.max(reach, Math.abs(indices[k] - row));
  }
  return reach;
}

/** Makes whole groups. One row too many goes alone, so that a long row is never stored four times. */
function inWholeGroups(batch: Scattered): PlannedBatch[] {
  const { rows, width } = batch;
  const last = rows[rows.length - 1];
  if (rows.length % Group.Rows === 1) {
    rows.pop();
    const single: Neighbours = { form: Form.Single, width, first: last, count: 1 };
    return rows.length > 0 ? [batch, single] : [single];
  }
  while (rows.length % Group.Rows !== 0) rows.push(last);
  return [batch];
}

function planSegment(
  A: CsrLike,
  from: number,
  lanes: number,
): { batches: PlannedBatch[]; bandwidth: number } {
  const to = Math.min(from + Size.Segment, A.rows);
  const batches: PlannedBatch[] = [];
  const byShape: (Scattered | undefined)[] = [];
  let bandwidth = 0;
  for (let first = from, end = from; first < to; first = end) {
    for (end++; end < to && alike(A, end, first); ) end++;
    const width = A.indptr[first + 1] - A.indptr[first];
    const reach = reachOf(A, first);
    bandwidth = Math.max(bandwidth, reach);
    const count = end - first < FEWEST_SHIFTED_ROWS ? 0 : end - first - ((end - first) % lanes);
    if (count > 0) batches.push({ form: Form.Shifted, width, first, count });
    const far = reach > FARTHEST_NEAR;
    const shape = 2 * width + Number(far);
    for (let row = first + count; row < end; row++) {
      const batch = byShape[shape] ?? { form: far ? Form.Far : Form.Near, width, rows: [] };
      const full = batch.rows.push(row) === MOST_SCATTERED_ROWS;
      if (full) batches.push(batch);
      byShape[shape] = full ? undefined : batch;
    }
  }
  for (const batch of Object.values(byShape)) if (batch) batches.push(...inWholeGroups(batch));
  return { batches, bandwidth };
}

function bytesOf(batch: PlannedBatch, entryBytes: number): number {
  const { width } = batch;
  const indexBytes = batch.form === Form.Near ? 2 : 4;
  const body =
    "rows" in batch
      ? batch.rows.length * (indexBytes + width * (indexBytes + entryBytes))
      : roundUp(4 * (width + 1), Size.Vector) +
        ((batch.count * entryBytes) % Size.CacheLine) * width;
  return 4 * Batch.Length + roundUp(body, Size.Vector);
}

/** What a batch adds to each of the four streams. */
function streamBytesOf(batch: PlannedBatch, entryBytes: number): number {
  if ("rows" in batch) return 0;
  return Math.floor((batch.count * entryBytes) / Size.CacheLine) * batch.width * Size.Vector;
}

/**
 * @param at - Where the batch's head ends, in bytes of both arrays.
 * @param streamed - Where its part of the first stream starts. The others follow `apart` bytes later.
 */
function writeNeighbours(
  { indptr, indices, data }: CsrLike,
  { first, count, width }: Neighbours,
  list: Int32Array,
  values: FloatArray,
  at: number,
  streamed: number,
  apart: number,
): void {
  const entryBytes = values.BYTES_PER_ELEMENT;
  const lanes = (Size.Vector / entryBytes) | 0;
  let from = indptr[first];
  for (let k = 0; k < width; k++) list[at / 4 + k] = (indices[from + k] - first) * entryBytes;
  list[at / 4 + width] = list.byteOffset + streamed;
  let left = count;
  let to = (streamed / entryBytes) | 0;
  for (const gap = (apart / entryBytes) | 0; left >= 4 * lanes; left -= 4 * lanes) {
    for (let stream = 0; stream < 4; stream++) {
      for (let i = to + stream * gap, end = i + lanes; i < end; i++) {
        for (let k = 0; k < width; k++) values[i + k * lanes] = data[from++];
      }
    }
    to += lanes * width;
  }
  to = ((at + roundUp(4 * (width + 1), Size.Vector)) / entryBytes) | 0;
  for (let height = 2 * lanes; left > 0; left -= height) {
    while (height > left) height >>= 1;
    for (let i = 0; i < height; i++) {
      for (let k = 0; k < width; k++) values[to + k * height + i] = data[from++];
    }
    to += height * width;
  }
}

function writeScattered(
  { indptr, indices, data }: CsrLike,
  { rows, width }: Scattered,
  list: Int16Array | Int32Array,
  values: FloatArray,
  at: number,
): void {
  const top = rows[0] - (rows[0] % Size.Segment);
  const [indexBytes, entryBytes] = [list.BYTES_PER_ELEMENT, values.BYTES_PER_ELEMENT];
  const listBytes = Group.Rows * indexBytes;
  const lineBytes = listBytes + Group.Rows * entryBytes;
  const [indexStep, valueStep] = [lineBytes / indexBytes, lineBytes / entryBytes];
  for (let done = 0; done < rows.length; done++) {
    const i = done % Group.Rows;
    const group = at + ((done - i) / Group.Rows) * (listBytes + width * lineBytes);
    const from = indptr[rows[done]];
    const index = (group / indexBytes + i) | 0;
    const value = ((group + 2 * listBytes) / entryBytes + i) | 0;
    list[index] = rows[done] - top;
    for (let k = 0; k < width; k++) {
      list[index + Group.Rows + k * indexStep] = indices[from + k] - top;
      values[value + k * valueStep] = data[from + k];
    }
  }
}

/** Copies a real matrix into a new region of the arena, as entries of this many bytes. */
export function loadBatches(arena: Arena, A: CsrLike, entryBytes: number): ArenaSparse {
  const segments: PlannedBatch[][] = [];
  const tableBytes = roundUp(
    4 * (Product.Segments + Math.ceil(A.rows / Size.Segment) + 1),
    Size.CacheLine,
  );
  let [batchBytes, streamBytes, bandwidth] = [tableBytes, 0, 0];
  for (let from = 0; from < A.rows; from += Size.Segment) {
    const plan = planSegment(A, from, Size.Vector / entryBytes);
    segments.push(plan.batches);
    for (const batch of plan.batches) {
      batchBytes += bytesOf(batch, entryBytes);
      streamBytes += streamBytesOf(batch, entryBytes);
    }
    bandwidth = Math.max(bandwidth, plan.bandwidth);
  }

  // An odd number of cache lines keeps the streams in different sets.
  const apart = (Math.ceil(streamBytes / Size.CacheLine) | 1) * Size.CacheLine;
  const bytes = batchBytes + 4 * apart;
  const region = arena.allocate(bytes, "the sparse matrix");
  const { address } = region;
  const words = new Int32Array(arena.words.buffer, address, bytes / 4);
  const halves = new Int16Array(arena.words.buffer, address, bytes / 2);
  const values = arena.entries(entryBytes).subarray(address / entryBytes);
  let [at, streamed] = [tableBytes, batchBytes];
  words[Product.Apart] = apart;
  for (const [k, batches] of segments.entries()) {
    words[Product.Segments + k] = address + at;
    for (const batch of batches) {
      const [head, body] = [at / 4, at + 4 * Batch.Length];
      words[head + Batch.Form] = batch.form;
      words[head + Batch.Width] = batch.width;
      if ("rows" in batch) {
        words[head + Batch.Rows] = batch.rows.length;
        writeScattered(A, batch, batch.form === Form.Near ? halves : words, values, body);
      } else {
        words[head + Batch.Rows] = batch.count;
        words[head + Batch.First] = batch.first % Size.Segment;
        writeNeighbours(A, batch, words, values, body, streamed, apart);
      }
      at += bytesOf(batch, entryBytes);
      streamed += streamBytesOf(batch, entryBytes);
    }
  }
  words[Product.Segments + segments.length] = address + at;
  return { region, planes: 1, entries: A.indptr[A.rows], bandwidth };
}
