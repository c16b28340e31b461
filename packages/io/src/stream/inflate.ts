import {
  Z_BUF_ERROR,
  Z_NO_FLUSH,
  Z_OK,
  Z_STREAM_END,
  ZStream,
  zlibInflate,
  zlibInflateInit2,
  zlibInflateReset,
} from "pako";
import { FormatError } from "../errors.js";
import { ByteSource, NO_BYTES, type Pull } from "./source.js";

type Wrapper = "gzip" | "zlib" | "deflate";

/** How zlib is told the wrapper. */
const WINDOW_BITS: Readonly<Record<Wrapper, number>> = { gzip: 31, zlib: 15, deflate: -15 };
const OUTPUT_BYTES: number = 2 ** 17;
const GZIP_FIRST_BYTE: number = 0x1f;

class Inflater {
  private readonly stream: ZStream = new ZStream();
  private readonly held: Uint8Array[] = [];
  private hasEnded: boolean = false;

  constructor(
    private readonly source: ByteSource,
    private readonly wrapper: Wrapper,
  ) {
    zlibInflateInit2(this.stream, WINDOW_BITS[wrapper]);
    this.stream.output = new Uint8Array(OUTPUT_BYTES);
  }

  /** Output out of all proportion is held back, so that no parser spends time on a bomb. */
  *next(): Pull<Uint8Array> {
    const { held, source } = this;
    if (held.length === 0) {
      while (!this.hasEnded) {
        const output = yield* this.inflateSome();
        if (output.length === 0) continue;
        const isJustified = source.expansion.justifies(output.length);
        if (isJustified && held.length === 0) return output;
        held.push(output.slice());
        if (isJustified) break;
      }
    }
    return held.shift() ?? NO_BYTES;
  }

  private *inflateSome(): Pull<Uint8Array> {
    const { stream, source, wrapper } = this;
    const input = yield* source.look();
    stream.input = input;
    stream.next_in = stream.next_out = 0;
    stream.avail_in = input.length;
    stream.avail_out = OUTPUT_BYTES;
    const status = zlibInflate(stream, Z_NO_FLUSH);
    source.advance(stream.next_in);
    if (status === Z_BUF_ERROR) throw new FormatError(`truncated ${wrapper} stream`);
    if (status === Z_STREAM_END) {
      this.hasEnded = wrapper !== "gzip" || (yield* source.look())[0] !== GZIP_FIRST_BYTE;
      if (!this.hasEnded) zlibInflateReset(stream);
    } else if (status !== Z_OK) {
      throw new FormatError(`damaged ${wrapper} stream: ${stream.msg || "unknown dictionary"}`);
    }
    return stream.output.subarray(0, stream.next_out);
  }
}

/** The compressed stream that starts at `source`, decompressed as it is read. */
export function inflated(source: ByteSource, wrapper: Wrapper): ByteSource {
  const inflater = new Inflater(source, wrapper);
  return new ByteSource((): Pull<Uint8Array> => inflater.next(), source.expansion.inner);
}
