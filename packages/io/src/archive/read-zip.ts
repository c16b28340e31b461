import { hasSignature, viewOf } from "../bytes.js";
import { FormatError, withMemberName } from "../errors.js";
import { inflated } from "../stream/inflate.js";
import { ByteSource, type Pull } from "../stream/source.js";
import { decodeText } from "../text/encoding.js";
import { crc32 } from "./crc32.js";

export const MEMBER_SIGNATURE: string = "PK\x03\x04";
export const DIRECTORY_SIGNATURE: string = "PK\x01\x02";
const DESCRIPTOR_SIGNATURE: string = "PK\x07\x08";
const WHAT: string = "the zip archive";

const STORED: number = 0;
const DEFLATED: number = 8;
const ENCRYPTED_FLAG: number = 1;
const DESCRIPTOR_FLAG: number = 8;

interface Member {
  readonly name: string;
  readonly method: number;
  readonly flags: number;
  readonly checksum: number;
  readonly storedBytes: number;
  readonly isZip64: boolean;
}

type Visit = (name: string, content: ByteSource) => Pull<void>;

/** The stored size in the Zip64 field, if there is one among the extra fields. */
function zip64Size(extra: DataView): number | undefined {
  for (let at = 0; at + 20 <= extra.byteLength; at += 4 + extra.getUint16(at + 2, true)) {
    if (extra.getUint16(at, true) === 1) return Number(extra.getBigUint64(at + 12, true));
  }
  return undefined;
}

function* readLocalHeader(source: ByteSource): Pull<Member> {
  const view = viewOf(yield* source.take(26, WHAT));
  const name = decodeText(yield* source.take(view.getUint16(22, true), WHAT));
  const longSize = zip64Size(viewOf(yield* source.take(view.getUint16(24, true), WHAT)));
  const shortSize = view.getUint32(14, true);
  return {
    name,
    flags: view.getUint16(2, true),
    method: view.getUint16(4, true),
    checksum: view.getUint32(10, true),
    storedBytes: shortSize === 0xffffffff ? (longSize ?? shortSize) : shortSize,
    isZip64: longSize !== undefined,
  };
}

/** The checksum in the record that follows a member written to a pipe. */
function* readDescriptor(source: ByteSource, { isZip64 }: Member): Pull<number> {
  let word = yield* source.take(4, WHAT);
  if (hasSignature(word, DESCRIPTOR_SIGNATURE)) word = yield* source.take(4, WHAT);
  yield* source.take(isZip64 ? 16 : 8, WHAT);
  return viewOf(word).getUint32(0, true);
}

/** Whether a descriptor starts here, with or without its signature, for a member of `size` bytes. */
function* isAtDescriptor(source: ByteSource, size: number, checksum: number): Pull<boolean> {
  const head = yield* source.peek(12);
  if (head.length < 12) throw new FormatError(`truncated in ${WHAT}`);
  const word = (k: number): number => viewOf(head).getUint32(4 * k, true);
  if (hasSignature(head, DESCRIPTOR_SIGNATURE)) return word(2) === size % 2 ** 32;
  return word(0) === checksum && word(1) === size % 2 ** 32;
}

/** Passes over at least one byte of `content`, up to where a descriptor's signature may start. */
function* skipToSignature(source: ByteSource, content: ByteSource): Pull<void> {
  const [p, k] = [0, 1].map((at: number): number => DESCRIPTOR_SIGNATURE.charCodeAt(at));
  for (let from = 1; ; from = 0) {
    const bytes = yield* source.look();
    let at = from;
    while (at < bytes.length && !(bytes[at] === p && (bytes[at + 1] ?? k) === k)) at++;
    if (at > 0) yield* content.next(at);
    if (at < bytes.length || bytes.length === 0) return;
  }
}

function* readMember(source: ByteSource, member: Member, visit: Visit): Pull<void> {
  const { name, method, flags } = member;
  if (flags & ENCRYPTED_FLAG) throw new FormatError("the member is encrypted");
  if (method !== STORED && method !== DEFLATED) {
    throw new FormatError(`zip method ${method} is not read; store or deflate the member`);
  }
  const hasSize = (flags & DESCRIPTOR_FLAG) === 0;
  const stored = hasSize ? source.slice(member.storedBytes, WHAT) : source;
  const plain = method === DEFLATED ? inflated(stored, "deflate") : stored;
  let checksum = 0;
  const content = new ByteSource(function* (most: number): Pull<Uint8Array> {
    const bytes = yield* plain.next(most);
    checksum = crc32(bytes, checksum);
    return bytes;
  }, plain.expansion);
  yield* visit(name, content);
  if (plain !== source) yield* content.skipRest();
  else {
    // A stored member of unknown size ends at the descriptor that has its size.
    while (!(yield* isAtDescriptor(source, content.position, checksum))) {
      yield* skipToSignature(source, content);
    }
  }
  if (hasSize) yield* stored.skipRest();
  if (checksum !== (hasSize ? member.checksum : yield* readDescriptor(source, member))) {
    throw new FormatError("damaged zip member: its checksum is wrong");
  }
}

/** Visits each member in order. It goes by the local headers, so that a pipe can be read. */
export function* readZip(source: ByteSource, visit: Visit): Pull<void> {
  for (;;) {
    const signature = yield* source.take(4, WHAT);
    if (hasSignature(signature, DIRECTORY_SIGNATURE)) return;
    if (!hasSignature(signature, MEMBER_SIGNATURE)) {
      throw new FormatError(`damaged zip archive at byte ${source.position - 4}`);
    }
    const member = yield* readLocalHeader(source);
    try {
      yield* readMember(source, member, visit);
    } catch (error) {
      throw withMemberName(error, member.name);
    }
  }
}
