import { InputError, lookUp, type Matrix } from "@orthoblock/core";
import { families, type Parameter } from "./catalogue.js";

function parseValue(
  { id, least = -Infinity, most = Infinity, whole }: Parameter,
  text: string,
): number {
  const value = text.trim() === "" ? Number.NaN : Number(text);
  const isNumber = whole ? Number.isSafeInteger(value) : Number.isFinite(value);
  if (isNumber && value >= least && value <= most) return value;
  const range =
    (least > -Infinity ? ` from ${least}` : "") + (most < Infinity ? ` to ${most}` : "");
  const got = JSON.stringify(text.slice(0, 40));
  throw new InputError(`${id} must be a ${whole ? "whole " : ""}number${range}, got ${got}`);
}

/**
 * Makes the matrix that a name describes. Parameters that are left out take their defaults.
 *
 * @example
 * generate("logscaled:rows=2000,cols=20,kappa=1e8");
 */
export function generate(description: string, seed: number = 0): Matrix {
  const [name, ...rest] = description.split(":");
  const family = lookUp("gallery matrix", name, families);
  const values = Object.fromEntries(family.parameters.map((each) => [each.id, each.default]));
  for (const setting of rest.flatMap((list) => list.split(",")).filter(Boolean)) {
    const [key, ...value] = setting.split("=");
    const parameter = lookUp(`parameter of ${family.id}`, key, family.parameters);
    values[parameter.id] = parseValue(parameter, value.join("="));
  }
  return family.make(values, seed);
}
