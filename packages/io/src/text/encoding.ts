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

const PIECE_BYTES: number = 2 ** 16;
const UTF8_MARK: readonly number[] = [0xef, 0xbb, 0xbf];

/** Passes a text file on as UTF-8 without a byte-order mark. */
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
    if (!this.utf16) {
      const skipped = Math.min(this.markLeft, chunk.length);
      this.markLeft -= skipped;
      this.emit(chunk.subarray(skipped));
      return;
    }
    for (let at = 0; at < chunk.length; at += PIECE_BYTES) {
      const piece = chunk.subarray(at, at + PIECE_BYTES);
      this.emit(this.utf8.encode(this.utf16.decode(piece, { stream: true })));
    }
  }

  finish(): void {
    if (this.utf16) this.emit(this.utf8.encode(this.utf16.decode()));
  }
}
