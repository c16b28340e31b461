// The form in which the WebAssembly is embedded, which src/unpack.ts describes.
import { Context } from "../src/range-coding.js";
import { RangeEncoder, sevenBitBytes } from "./range-encoder.js";

const SHORTEST_COPY: number = 4;
const MOST_TRIES: number = 256;
/** How many new bytes cost as much as a copy, and as each byte of a new distance. */
const COPY_COST: number = 2;
const DISTANCE_COST: number = 2;

interface Copy {
  readonly length: number;
  readonly distance: number;
  /** The bytes that it saves. */
  readonly gain: number;
}

/** For each place, the last one before it that starts with the same bytes, or −1. */
function linksOf(bytes: Buffer): Int32Array {
  const links = new Int32Array(bytes.length).fill(-1);
  const last = new Map<number, number>();
  for (let at = 0; at + SHORTEST_COPY <= bytes.length; at++) {
    const key = bytes.readInt32LE(at);
    links[at] = last.get(key) ?? -1;
    last.set(key, at);
  }
  return links;
}

function bestCopy(bytes: Buffer, links: Int32Array, at: number, lastDistance: number): Copy {
  let best = { length: 0, distance: 0, gain: 0 };
  const consider = (distance: number): void => {
    let length = 0;
    while (length < distance && bytes[at - distance + length] === bytes[at + length]) length++;
    if (length <= best.length) return;
    const distanceBytes = distance === lastDistance ? 0 : sevenBitBytes(distance).length;
    const gain = length - COPY_COST - DISTANCE_COST * distanceBytes;
    if (gain > best.gain) best = { length, distance, gain };
  };
  consider(lastDistance);
  for (
    let from = links[at], tries = 0;
    from >= 0 && tries < MOST_TRIES;
    from = links[from], tries++
  ) {
    consider(at - from);
  }
  return best;
}

export function pack(bytes: Buffer): string {
  const links = linksOf(bytes);
  const encoder = new RangeEncoder();
  encoder.number(Context.Length, bytes.length);
  for (let start = 0, at = 0, last = 0; start < bytes.length; at++) {
    const { length, distance, gain } = bestCopy(bytes, links, at, last);
    const waits = gain === 0 || bestCopy(bytes, links, at + 1, last).gain > gain;
    if (waits && at < bytes.length) continue;
    encoder.number(Context.Count, at - start);
    for (let k = start; k < at; k++) encoder.byte(k && bytes[k - 1], bytes[k]);
    encoder.number(Context.Length, length);
    encoder.number(Context.Distance, distance === last ? 0 : distance);
    last = distance;
    start = at + length;
    at = start - 1;
  }
  return Buffer.from(encoder.digits).toString("base64");
}
