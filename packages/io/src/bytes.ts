/** A few bytes as a string of one character each, for matching signatures and headers. */
export function latin1(bytes: Uint8Array): string {
  let text = "";
  for (const byte of bytes) text += String.fromCharCode(byte);
  return text;
}

export function fromLatin1(text: string): Uint8Array {
  return Uint8Array.from(text, (character: string): number => character.charCodeAt(0));
}

export function hasSignature(head: Uint8Array, signature: string, offset: number = 0): boolean {
  return latin1(head.subarray(offset, offset + signature.length)) === signature;
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** The bytes of a C string. */
export function beforeNul(bytes: Uint8Array): Uint8Array {
  const end = bytes.indexOf(0);
  return end < 0 ? bytes : bytes.subarray(0, end);
}
