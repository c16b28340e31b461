import { latin1 } from "../bytes.js";

/** Files without a byte-order mark start in ASCII, so a zero byte there gives UTF-16 away. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return "utf-16be";
  return "utf-8";
}

/** The text that a file starts with, without its byte-order mark. */
export function decodeHead(head: Uint8Array): string {
  return new TextDecoder(encodingOf(head)).decode(head);
}

const strictUtf8: TextDecoder = new TextDecoder("utf-8", { fatal: true });

/** Where Windows-1252 departs from Latin-1. Some versions of Node's decoder miss these. */
const FROM_0X80: string = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** UTF-8, or else Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  try {
    return strictUtf8.decode(bytes);
  } catch {
    return latin1(bytes).replace(
      /[\x80-\x9f]/g,
      (character: string): string => FROM_0X80[character.charCodeAt(0) - 0x80],
    );
  }
}

const UTF8_MARK: readonly number[] = [0xef, 0xbb, 0xbf];

/** Passes a text file on without its byte-order mark, and UTF-16 as UTF-8. */
export class Transcoder {
  private readonly utf16: TextDecoder | undefined;
  private readonly utf8: TextEncoder = new TextEncoder();
  private markLeft: number;

  constructor(
    head: Uint8Array,
    private readonly emit: (bytes: Uint8Array) => void,
  ) {
    const encoding = encodingOf(head);
    if (encoding !== "utf-8") this.utf16 = new TextDecoder(encoding);
    const isMarked = UTF8_MARK.every((byte: number, at: number): boolean => head[at] === byte);
    this.markLeft = isMarked ? UTF8_MARK.length : 0;
  }

  push(chunk: Uint8Array): void {
    const skipped = Math.min(this.markLeft, chunk.length);
    this.markLeft -= skipped;
    if (this.utf16) this.emit(this.utf8.encode(this.utf16.decode(chunk, { stream: true })));
    else this.emit(chunk.subarray(skipped));
  }

  finish(): void {
    if (this.utf16) this.emit(this.utf8.encode(this.utf16.decode()));
  }
}
