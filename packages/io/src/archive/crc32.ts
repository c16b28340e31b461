const POLYNOMIAL: number = 0xedb88320;

let table: Int32Array | undefined;

function remainderOf(_: unknown, byte: number): number {
  let remainder = byte;
  for (let bit = 0; bit < 8; bit++)
    remainder = (remainder >>> 1) ^ (remainder & 1 ? POLYNOMIAL : 0);
  return remainder;
}

/** Zip's checksum of `bytes`, going on from the checksum of what came before them. */
export function crc32(bytes: Uint8Array, before: number): number {
  table ??= Int32Array.from({ length: 256 }, remainderOf);
  const remainders = table;
  let crc = ~before;
  for (let k = 0; k < bytes.length; k++) crc = remainders[(crc ^ bytes[k]) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}
