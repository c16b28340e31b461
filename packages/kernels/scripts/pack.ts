// The form in which the WebAssembly is embedded, which src/unpack.ts describes.
const SHORTEST_COPY: number = 4;
const MOST_TRIES: number = 256;

interface Copy {
  readonly length: number;
  readonly distance: number;
  /** The bytes that it saves. */
  readonly gain: number;
}

function encoded(value: number): number[] {
  return value < 128 ? [value] : [(value & 127) | 128, ...encoded(value >>> 7)];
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

function bestCopy(bytes: Buffer, links: Int32Array, at: number): Copy {
  let best = { length: 0, distance: 0, gain: 0 };
  for (
    let from = links[at], tries = 0;
    from >= 0 && tries < MOST_TRIES;
    from = links[from], tries++
  ) {
    let length = 0;
    while (from + length < at && bytes[from + length] === bytes[at + length]) length++;
    if (length <= best.length) continue;
    const gain = length - 2 - encoded(at - from).length;
    if (gain > best.gain) best = { length, distance: at - from, gain };
  }
  return best;
}

export function pack(bytes: Buffer): string {
  const links = linksOf(bytes);
  const pieces: Uint8Array[] = [Uint8Array.from(encoded(bytes.length))];
  for (let start = 0, at = 0; start < bytes.length; at++) {
    const { length, distance, gain } = bestCopy(bytes, links, at);
    const waits = gain === 0 || bestCopy(bytes, links, at + 1).gain > gain + 1;
    if (waits && at < bytes.length) continue;
    pieces.push(Uint8Array.from(encoded(at - start)), bytes.subarray(start, at));
    pieces.push(Uint8Array.from([...encoded(length), ...encoded(distance)]));
    start = at + length;
    at = start - 1;
  }
  return Buffer.concat(pieces).toString("base64");
}
