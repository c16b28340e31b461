import { fromLatin1 } from "../bytes.js";
import { crc32 } from "./crc32.js";
import { DIRECTORY_SIGNATURE, MEMBER_SIGNATURE } from "./read-zip.js";

/** Members by name. Each is made twice, since its checksum comes before it. */
export type Members = Readonly<Record<string, () => Iterable<Uint8Array>>>;

/** Stands in a 32-bit field whose value is in a Zip64 field. */
const SEE_ZIP64: number = 0xffffffff;
const ZIP64_VERSION: number = 45;
/** 1 January 1980, the earliest, so that equal matrices give equal files. */
const DATE: number = 0x21;

/** Little-endian integers of `width` bytes, as a string of one character a byte. */
function words(width: number, ...values: number[]): string {
  const bytes = (value: number): number[] =>
    Array.from(
      { length: width },
      (_: unknown, k: number): number => Math.floor(value / 256 ** k) % 256,
    );
  return String.fromCharCode(...values.flatMap(bytes));
}

function zip64Field(...values: number[]): string {
  return words(2, 1, 8 * values.length) + words(8, ...values);
}

function endRecords(count: number, size: number, start: number): string {
  const versions = words(2, ZIP64_VERSION, ZIP64_VERSION);
  return [
    `PK\x06\x06${words(8, 44)}${versions}${words(4, 0, 0)}${words(8, count, count, size, start)}`,
    `PK\x06\x07${words(4, 0)}${words(8, start + size)}${words(4, 1)}`,
    `PK\x05\x06${words(2, 0, 0, count, count)}${words(4, size, Math.min(start, SEE_ZIP64))}${words(2, 0)}`,
  ].join("");
}

/** An archive without compression, in the Zip64 form whatever its size. */
export function* encodeZip(members: Members): Generator<Uint8Array> {
  let directory = "";
  let offset = 0;
  for (const [name, chunks] of Object.entries(members)) {
    let [checksum, size] = [0, 0];
    for (const chunk of chunks()) [checksum, size] = [crc32(chunk, checksum), size + chunk.length];
    const common =
      words(2, ZIP64_VERSION, 0, 0, 0, DATE) +
      words(4, checksum, SEE_ZIP64, SEE_ZIP64) +
      words(2, name.length);
    const [sizes, place] = [zip64Field(size, size), zip64Field(size, size, offset)];
    const header = MEMBER_SIGNATURE + common + words(2, sizes.length) + name + sizes;
    yield fromLatin1(header);
    yield* chunks();
    directory += DIRECTORY_SIGNATURE + words(2, ZIP64_VERSION) + common;
    directory += words(2, place.length, 0, 0, 0) + words(4, 0, SEE_ZIP64) + name + place;
    offset += header.length + size;
  }
  yield fromLatin1(directory + endRecords(Object.keys(members).length, directory.length, offset));
}
