/**
 * Undoes scripts/pack.ts. The two modules repeat themselves and each other, and a host's own
 * decompression is not synchronous everywhere.
 *
 * The text is the length, and then pieces: a count of new bytes, those bytes, and the length and
 * distance of a copy of earlier ones. Numbers have seven bits a byte, lowest first.
 */
export function unpack(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  let next = 0;
  const number = (): number => {
    for (let value = 0, shift = 0; ; shift += 7) {
      const byte = text.charCodeAt(next++);
      value |= (byte & 127) << shift;
      if (byte < 128) return value;
    }
  };
  const bytes = new Uint8Array(number());
  for (let at = 0; at < bytes.length; ) {
    for (let count = number(); count > 0; count--) bytes[at++] = text.charCodeAt(next++);
    const length = number();
    const from = at - number();
    bytes.copyWithin(at, from, from + length);
    at += length;
  }
  return bytes;
}
