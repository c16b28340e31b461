import { InputError, lookUp, type Named } from "@orthoblock/core";
import { describe } from "./matrix.js";

/** A misspelt option would otherwise be ignored without a word. */
export function checkKeys(options: object, known: readonly string[]): void {
  if (typeof options !== "object" || options === null) {
    throw new InputError(`the options must be an object, got ${describe(options)}`);
  }
  for (const key of Object.keys(options)) {
    if (known.includes(key)) continue;
    const { id } = lookUp(
      "option",
      key,
      known.map((id) => ({ id })),
    );
    throw new InputError(`unknown option ${describe(key)}; did you mean "${id}"?`);
  }
}

export function checkCount(name: string, value: number | undefined, least: number): void {
  if (value === undefined || (Number.isInteger(value) && value >= least)) return;
  throw new InputError(
    `${name} must be a whole number of at least ${least}, got ${describe(value)}`,
  );
}

export function checkTolerance(name: string, value: number | undefined): void {
  if (value === undefined || (Number.isFinite(value) && value >= 0)) return;
  throw new InputError(
    `${name} must be a finite number that is not negative, got ${describe(value)}`,
  );
}

export function checkType(name: string, value: unknown, type: "function" | "boolean"): void {
  if (value === undefined || typeof value === type) return;
  throw new InputError(`${name} must be a ${type}, got ${describe(value)}`);
}

/** A method by its id, or the caller's own object, which is known by the function `member`. */
export function choose<T extends Named>(
  kind: string,
  choice: string | T,
  known: readonly T[],
  member: keyof T,
): T {
  if (typeof choice === "string") return lookUp(kind, choice, known);
  if (typeof choice?.[member] === "function") return choice;
  throw new InputError(`${kind} must be an id or a ${kind} object, got ${describe(choice)}`);
}
