// A routine's arguments as the border in C reads them: one list of words, and then the arrays.
import type { FloatArray } from "@orthoblock/core";
import { ROUTINES, type Routine } from "./table/routines.js";

export type KernelArray = FloatArray | Int32Array;
export type RoutineName = keyof typeof ROUTINES;

interface ValueOfKind {
  index: number;
  size: number;
  flag: boolean;
  real: number;
  int32: Int32Array;
  float64: Float64Array;
  floats: FloatArray;
}

type Fields<Entry, Group extends string> =
  Entry extends Record<Group, infer Kinds>
    ? { readonly [Name in keyof Kinds]: ValueOfKind[Kinds[Name] & keyof ValueOfKind] }
    : unknown;

type Entry<Name extends RoutineName> = (typeof ROUTINES)[Name];

export type Arguments<Name extends RoutineName> = Fields<Entry<Name>, "numbers"> &
  Fields<Entry<Name>, "reads"> &
  Fields<Entry<Name>, "writes"> &
  (Entry<Name> extends { list: infer List extends string }
    ? Record<List, readonly KernelArray[]>
    : unknown);

export type Answers<Name extends RoutineName> =
  Entry<Name> extends { answers: readonly (infer Answer extends string)[] }
    ? Record<Answer, number>
    : unknown;

export interface Call {
  /** The routine, the instruction set, the threads, the numbers, and room for the answers. */
  readonly words: Float64Array;
  readonly arrays: readonly KernelArray[];
  /** The arrays before this one are only read. */
  readonly firstWritten: number;
}

interface Signature {
  readonly code: number;
  readonly numbers: readonly string[];
  readonly arrays: readonly string[];
  readonly firstWritten: number;
  readonly list?: string;
  readonly answers: readonly string[];
  /** Making a typed array costs as much as a small pass, and no call is made within another. */
  readonly words: Float64Array;
}

const HEADER_WORDS: number = 3;
const signatures: Map<RoutineName, Signature> = new Map();

function signatureOf(name: RoutineName): Signature {
  const known = signatures.get(name);
  if (known) return known;
  const { list, answers = [], ...groups }: Routine = ROUTINES[name];
  const [numbers, reads, writes] = [groups.numbers, groups.reads, groups.writes].map((group) =>
    Object.keys(group ?? {}),
  );
  const code = Object.keys(ROUTINES).indexOf(name);
  const words = new Float64Array(HEADER_WORDS + numbers.length + answers.length);
  const arrays = [...reads, ...writes];
  const signature = { code, numbers, arrays, firstWritten: reads.length, list, answers, words };
  signatures.set(name, signature);
  return signature;
}

/** Encodes a call, has `perform` make it, and decodes the answers. */
export function callBy<Name extends RoutineName>(
  perform: (call: Call) => void,
  name: Name,
  given: Arguments<Name>,
  instructionSet: number,
  threads: number,
): Answers<Name> {
  const signature = signatureOf(name);
  const { code, numbers, firstWritten, list, answers, words } = signature;
  const values = given as Readonly<Record<string, unknown>>;
  words[0] = code;
  words[1] = instructionSet;
  words[2] = threads;
  let next = HEADER_WORDS;
  for (const number of numbers) words[next++] = Number(values[number]);
  const arrays = signature.arrays.map((array) => values[array] as KernelArray);
  if (list) for (const array of values[list] as readonly KernelArray[]) arrays.push(array);
  perform({ words, arrays, firstWritten });
  const answered: Record<string, number> = {};
  for (const answer of answers) answered[answer] = words[next++];
  return answered as Answers<Name>;
}
