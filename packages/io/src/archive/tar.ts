import { beforeNul, hasSignature, latin1 } from "../bytes.js";
import { FormatError, withMemberName } from "../errors.js";
import type { InputFormat, MatrixFile, ParseOptions, Read } from "../format.js";
import type { ByteSource, Pull } from "../stream/source.js";
import { decodeText } from "../text/encoding.js";
import { Variables } from "../variables.js";

const BLOCK: number = 512;
const MAX_EXTENDED_BYTES: number = 2 ** 20;

/** Notes lie beside the matrices, and could pass for tables. */
const MATRIX_MEMBER: RegExp =
  /(?:^|([^/]*)\/)([^/.][^/]*)\.(?:mtx|rb|hb|[rcp][suhzr][ae]|npy|csv|tsv)$/i;

interface Member {
  readonly path: string;
  readonly type: string;
  readonly size: number;
}

/** Octal digits, or GNU's base 256 for sizes from 8 GiB. */
function parseNumber(field: Uint8Array): number {
  if (field[0] === 0x80)
    return field.subarray(1).reduce((a: number, b: number): number => 256 * a + b);
  const digits = latin1(beforeNul(field)).trim();
  return /^[0-7]*$/.test(digits) ? Number(`0o0${digits}`) : Number.NaN;
}

function parseHeader(block: Uint8Array, position: number): Member {
  const text = (from: number, to: number): string =>
    decodeText(beforeNul(block.subarray(from, to)));
  const [size, checksum] = [
    parseNumber(block.subarray(124, 136)),
    parseNumber(block.subarray(148, 156)),
  ];
  // The checksum counts its own field as blanks.
  const sum = block.fill(0x20, 148, 156).reduce((a: number, b: number): number => a + b);
  if (sum !== checksum || Number.isNaN(size)) {
    throw new FormatError(`damaged tar header at byte ${position}`);
  }
  const prefix = hasSignature(block, "ustar\0", 257) ? text(345, 500) : "";
  return { path: (prefix && `${prefix}/`) + text(0, 100), type: text(156, 157) || "0", size };
}

/** What a GNU long name (L) or a pax header (x) says about the next member. */
function* readExtension(source: ByteSource, { type, size }: Member): Pull<Partial<Member>> {
  if (size > MAX_EXTENDED_BYTES) throw new FormatError(`a tar header claims ${size} bytes`);
  const text = decodeText(beforeNul(yield* source.take(size, "a tar header")));
  if (type === "L") return { path: text };
  const path = /^\d+ path=(.*)$/m.exec(text)?.[1];
  const length = /^\d+ size=(\d+)$/m.exec(text)?.[1];
  return { ...(path && { path }), ...(length && { size: Number(length) }) };
}

/** The name of a member that is worth reading. SuiteSparse's NAME/NAME_* other than b is not. */
function wantedName(path: string, asked: string | undefined): string | undefined {
  // The end is enough, and bounds the time that matching takes.
  const [, folder, name] = MATRIX_MEMBER.exec(path.slice(-BLOCK)) ?? [];
  if (asked !== undefined) return name === asked ? name : undefined;
  return name?.startsWith(`${folder}_`) && name !== `${folder}_b` ? undefined : name;
}

/** Archives as SuiteSparse's: NAME.mtx or NAME.rb, and perhaps NAME_b. */
export function tar(readMember: Read): InputFormat {
  function* read(source: ByteSource, options: ParseOptions): Pull<MatrixFile> {
    const variables = new Variables();
    let extension: Partial<Member> = {};
    while (!(yield* source.isAtEnd())) {
      const block = yield* source.take(BLOCK, "a tar header");
      if (!block.some(Boolean)) break;
      const member = { ...parseHeader(block, source.position - BLOCK), ...extension };
      const content = source.slice(member.size, "the tar archive");
      extension = "Lx".includes(member.type) ? yield* readExtension(content, member) : {};
      const name = member.type === "0" ? wantedName(member.path, options.variable) : undefined;
      try {
        if (name !== undefined) {
          const file = yield* readMember(content, {
            ...options,
            name: member.path,
            variable: undefined,
          });
          variables.addFile(name, [file.matrix.rows, file.matrix.cols], (): MatrixFile => file);
        }
        yield* content.skipRest();
      } catch (error) {
        throw withMemberName(error, member.path);
      }
      yield* source.take((BLOCK - (member.size % BLOCK)) % BLOCK, "the tar archive");
    }
    return variables.choose(options.variable, (name: string): string => `${name}_b`);
  }
  return {
    matches: (head: Uint8Array): boolean =>
      hasSignature(head, "ustar\0", 257) || hasSignature(head, "ustar  \0", 257),
    read,
    hasVariables: true,
  };
}
