// Controls and the address both give text, and both are checked here.
import { InputError, lookUp, type Named } from "@orthoblock/core";
import { parseDescription } from "@orthoblock/gallery";
import {
  COMPARISONS,
  MEASURES,
  MOST,
  MUSCLES,
  PRECISIONS,
  PRECONDITIONERS,
  SKELETONS,
  SOLVERS,
} from "./choices.js";
import { describe } from "./gallery.js";
import { FILE, type Settings } from "./settings.js";

type Reader<T> = (text: string) => T;

const LONGEST_FILE_NAME: number = 255;

export function quoted(text: string): string {
  return JSON.stringify(text.slice(0, 40));
}

function oneOf<T extends Named>(kind: string, entries: readonly T[]): Reader<T["id"]> {
  return (text) => lookUp(kind, text, entries).id;
}

function someOf(kind: string, entries: readonly Named[]): Reader<string[]> {
  return (text) => {
    const names = [...new Set(text.split(",").filter(Boolean))];
    if (names.length === 0) throw new InputError(`the heat map needs at least one ${kind}`);
    if (names.length > entries.length) {
      throw new InputError(`there are only ${entries.length} ${kind}s, got ${names.length}`);
    }
    return [...new Set(names.map(oneOf(kind, entries)))];
  };
}

function count(name: string, most: number): Reader<number> {
  return (text) => {
    const value = Number(text);
    if (Number.isInteger(value) && value >= 1 && value <= most) return value;
    throw new InputError(`${name} must be a whole number from 1 to ${most}, got ${quoted(text)}`);
  };
}

function matrix(text: string): string {
  return text === FILE ? FILE : describe(parseDescription(text));
}

const READERS: { readonly [Key in keyof Settings]: Reader<Settings[Key]> } = {
  matrix,
  file: (text) => text.slice(0, LONGEST_FILE_NAME),
  skeletons: someOf("skeleton", SKELETONS),
  muscles: someOf("muscle", MUSCLES),
  precision: oneOf("precision", PRECISIONS),
  blockSize: count("the block size", MOST.blockSize),
  measure: oneOf("measure", MEASURES),
  skeleton: oneOf("skeleton", SKELETONS),
  muscle: oneOf("muscle", MUSCLES),
  compare: oneOf("comparison", COMPARISONS),
  system: matrix,
  solver: oneOf("solver", SOLVERS),
  preconditioner: oneOf("preconditioner", PRECONDITIONERS),
  restart: count("the restart length", MOST.restart),
  iterations: count("the number of iterations", MOST.iterations),
};

export interface Reading {
  readonly settings: Settings;
  /** Why some settings kept their values. */
  readonly faults: readonly string[];
}

/** `base` with each setting that `texts` gives a valid value for. */
export function readSettings(base: Settings, texts: Readonly<Record<string, string>>): Reading {
  const faults: string[] = [];
  let settings = base;
  for (const [key, text] of Object.entries(texts)) {
    try {
      if (!Object.hasOwn(READERS, key)) throw new InputError(`unknown setting ${quoted(key)}`);
      settings = { ...settings, [key]: READERS[key as keyof Settings](text) };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      faults.push(error.message);
    }
  }
  return { settings, faults };
}
