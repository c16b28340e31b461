import { InputError, type Preconditioner } from "@orthoblock/core";

/** The defaults, overridden by the options that are set. A misspelt option is an error. */
export function withDefaults<T extends object>(options: Partial<T>, defaults: T): T {
  if (typeof options !== "object" || options === null) {
    throw new InputError(`the options must be an object, got ${String(options)}`);
  }
  const unknown = Object.keys(options).find((key) => !Object.hasOwn(defaults, key));
  if (unknown !== undefined) {
    const known = Object.keys(defaults).join(", ");
    throw new InputError(`unknown option "${unknown}"; the options are ${known}`);
  }
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  return { ...defaults, ...Object.fromEntries(given) };
}

/** @param wanted - Completes "`name` must be". */
export function checkOption(name: string, value: unknown, holds: boolean, wanted: string): void {
  if (holds) return;
  const given = typeof value === "string" ? `"${value}"` : String(value);
  throw new InputError(`${name} must be ${wanted}, got ${given}`);
}

export function checkCount(name: string, value: number, least: number): void {
  const holds = Number.isInteger(value) && value >= least;
  checkOption(name, value, holds, `a whole number of at least ${least}`);
}

export function checkFraction(name: string, value: number): void {
  const holds = typeof value === "number" && value >= 0 && value <= 1;
  checkOption(name, value, holds, "a number from 0 to 1");
}

export function checkPreconditioner(name: string, value: Preconditioner): void {
  checkOption(name, value, typeof value?.build === "function", "a preconditioner object");
}
