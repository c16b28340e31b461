import type { Matrix } from "@orthoblock/core";
import { ByteWindow, latin1 } from "../bytes.js";
import { FormatError } from "../errors.js";
import type { InputFormat, Reader } from "../reader.js";
import { BodyReader } from "./body.js";
import { locateHeader, MAGIC, parseHeader } from "./header.js";

class NpyReader implements Reader {
  private readonly header: ByteWindow;
  private readonly textStart: number;
  private body: Reader | undefined;

  constructor(head: Uint8Array) {
    const { start, end } = locateHeader(head);
    this.header = new ByteWindow(end);
    this.textStart = start;
  }

  push(chunk: Uint8Array): void {
    const rest = this.header.fill(chunk);
    if (!this.header.isFull) return;
    this.body ??= new BodyReader(parseHeader(this.header.bytes.subarray(this.textStart)));
    this.body.push(rest);
  }

  finish(): Matrix {
    if (!this.body) throw new FormatError("truncated in the .npy header");
    return this.body.finish();
  }
}

export const npy: InputFormat = {
  name: ".npy",
  open: (head: Uint8Array): Reader | undefined =>
    latin1(head.subarray(0, MAGIC.length)) === MAGIC ? new NpyReader(head) : undefined,
};
