const CHUNK_LENGTH: number = 2 ** 16;

/** The shortest text that reads back as the same double. */
export function formatNumber(value: number): string {
  return Object.is(value, -0) ? "-0" : String(value);
}

/** `header`, then `piece(k)` for each k below `count` in order, as chunks of UTF-8. */
export function* textChunks(
  header: string,
  count: number,
  piece: (k: number) => string,
): Generator<Uint8Array> {
  const utf8 = new TextEncoder();
  let text = header;
  for (let k = 0; k < count; k++) {
    if (text.length >= CHUNK_LENGTH) {
      yield utf8.encode(text);
      text = "";
    }
    text += piece(k);
  }
  yield utf8.encode(text);
}
