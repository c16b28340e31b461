import { InputError, lookUp, type Matrix } from "@orthoblock/core";
import { families } from "./families.js";
import type { Family } from "./family.js";

function parseNumber(id: string, text: string): number {
  const value = text.trim() === "" ? Number.NaN : Number(text);
  if (Number.isFinite(value)) return value;
  throw new InputError(`${id} must be a finite number, got ${JSON.stringify(text.slice(0, 40))}`);
}

function parameterNamed({ id, parameters }: Family, key: string): string {
  try {
    return lookUp("parameter", key, parameters).id;
  } catch (cause) {
    const known = parameters.map((each) => each.id).join(", ");
    const given = JSON.stringify(key.slice(0, 40));
    throw new InputError(`${id} has no parameter ${given}; it has ${known}`, { cause });
  }
}

/** A family, with a value for each of its parameters. */
export interface Description {
  readonly family: Family;
  readonly values: Readonly<Record<string, number>>;
}

/** Reads the text that `generate` takes, and makes nothing yet. */
export function parseDescription(description: string): Description {
  const [name, ...settings] = description.split(/[:,]/);
  const family = lookUp("gallery matrix", name, families);
  const given: Record<string, number> = {};
  for (const setting of settings.filter(Boolean)) {
    const [key, ...value] = setting.split("=");
    const id = parameterNamed(family, key);
    if (id in given) throw new InputError(`${id} is given twice`);
    given[id] = parseNumber(id, value.join("="));
  }
  const defaults = Object.fromEntries(family.parameters.map((each) => [each.id, each.default]));
  return { family, values: { ...defaults, ...given } };
}

/**
 * Makes the matrix that a name describes. Parameters that are left out take their defaults.
 *
 * @example
 * generate("logscaled:rows=2000,cols=20,kappa=1e8");
 */
export function generate(description: string, seed: number = 0): Matrix {
  const { family, values } = parseDescription(description);
  const matrix = family.make(values, seed);
  if (matrix.data.every(Number.isFinite)) return matrix;
  throw new InputError(`the entries of ${family.id} overflow with these parameters`);
}
