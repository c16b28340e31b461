import { InputError, MemoryError } from "@orthoblock/core";

/** The bytes are not a matrix in a format that can be read. The message is one line. */
export class FormatError extends InputError {
  override name: string = "FormatError";
}

const QUOTED_LENGTH: number = 40;
const NAME_LENGTH: number = 300;

/** Escapes whatever a terminal would obey, hide or pass off as a space. */
export function printable(text: string): string {
  return text.replace(/(?! )[\p{C}\p{Z}]/gu, (character: string): string => {
    const code = (character.codePointAt(0) ?? 0).toString(16);
    return code.length <= 2 ? `\\x${code.padStart(2, "0")}` : `\\u{${code}}`;
  });
}

/** A user's text, made safe for a message. */
export function quote(text: string): string {
  const shown = text.length > QUOTED_LENGTH ? `${text.slice(0, QUOTED_LENGTH)}…` : text;
  return `"${printable(shown)}"`;
}

/** An entry's place for a message. `i` and `j` count from 0. */
export function place(i: number, j: number): string {
  return `row ${i + 1}, column ${j + 1}`;
}

/** A message with the file's name in front. */
export function aboutFile(name: string, message: string): string {
  const shown = name.length > NAME_LENGTH ? `…${name.slice(-NAME_LENGTH)}` : name;
  return `${printable(shown) || '""'}: ${message}`;
}

/** One of our errors again, with the file's name in front. Any other error is returned as it is. */
export function withFileName(error: unknown, name: string): unknown {
  for (const Type of [FormatError, InputError, MemoryError]) {
    if (!(error instanceof Type)) continue;
    const options = error.cause === undefined ? undefined : { cause: error.cause };
    return new Type(aboutFile(name, error.message), options);
  }
  return error;
}

/** The same for a part of a file, whose name comes from the file and is kept short. */
export function withMemberName(error: unknown, name: string): unknown {
  return withFileName(error, name.length > QUOTED_LENGTH ? `…${name.slice(-QUOTED_LENGTH)}` : name);
}
