import { viewOf } from "../bytes.js";
import { FormatError } from "../errors.js";
import { bytesOf, readNumbers } from "../stream/numbers.js";
import type { ByteSource, Pull } from "../stream/source.js";

export const INT32: number = 5;
export const MATRIX: number = 14;
export const COMPRESSED: number = 15;

/** The numeric types of elements, by their numbers. */
const CODES: Readonly<Record<number, string | undefined>> = {
  1: "i1",
  2: "u1",
  3: "i2",
  4: "u2",
  5: "i4",
  6: "u4",
  7: "f4",
  9: "f8",
  12: "i8",
  13: "u8",
};

const MAX_NAME_BYTES: number = 2 ** 20;
const MAX_DIMENSIONS: number = 64;
const WHAT: string = "the .mat file";

interface Element {
  readonly type: number;
  readonly size: number;
  readonly content: ByteSource;
}

/** Reads the tagged data elements of a level 5 .mat file, one after the other. */
export class ElementReader {
  /** What the last element left to reach a multiple of 8 bytes. */
  private padding: number = 0;

  constructor(
    private readonly source: ByteSource,
    private readonly isLittleEndian: boolean,
  ) {}

  /** A reader of the elements inside another. */
  over(content: ByteSource): ElementReader {
    return new ElementReader(content, this.isLittleEndian);
  }

  /** The next element, whose content the caller must consume. */
  *open(): Pull<Element> {
    yield* this.source.take(this.padding, WHAT);
    const first = yield* this.word();
    // Up to four bytes of data share eight with their tag.
    const isSmall = first > 0xffff;
    const [type, size] = isSmall ? [first & 0xffff, first >>> 16] : [first, yield* this.word()];
    this.padding = type === COMPRESSED || type === MATRIX ? 0 : -(size + (isSmall ? 4 : 0)) & 7;
    return { type, size, content: this.source.slice(size, WHAT) };
  }

  /** The type of the next element, which stays unread. */
  *nextType(): Pull<number> {
    const tag = (yield* this.source.peek(this.padding + 4)).subarray(this.padding);
    return tag.length < 4 ? 0 : viewOf(tag).getUint32(0, this.isLittleEndian) & 0xffff;
  }

  /** The next element's numbers, of which there must be `expected` if that is given. */
  numbers(expected?: number): Pull<Float64Array> {
    return this.readNumbers(expected ?? 0, expected ?? Number.POSITIVE_INFINITY);
  }

  shortList(): Pull<Float64Array> {
    return this.readNumbers(0, MAX_DIMENSIONS);
  }

  *bytes(): Pull<Uint8Array> {
    const { size, content } = yield* this.open();
    if (size > MAX_NAME_BYTES) throw new FormatError(`damaged .mat file: a name of ${size} bytes`);
    return yield* content.take(size, WHAT);
  }

  private *readNumbers(least: number, most: number): Pull<Float64Array> {
    const { type, size, content } = yield* this.open();
    const code = CODES[type];
    if (!code) throw new FormatError(`damaged .mat file: ${type} is not a numeric type`);
    const count = size / bytesOf(code);
    if (!(Number.isInteger(count) && count >= least && count <= most)) {
      const needed = least === most ? `, where ${least} belong` : "";
      throw new FormatError(`damaged .mat file: an element holds ${count} numbers${needed}`);
    }
    return yield* readNumbers(
      content,
      { code, isLittleEndian: this.isLittleEndian },
      count,
      "numbers",
    );
  }

  private *word(): Pull<number> {
    return viewOf(yield* this.source.take(4, WHAT)).getUint32(0, this.isLittleEndian);
  }
}
