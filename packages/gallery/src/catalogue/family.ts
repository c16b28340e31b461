import type { Matrix, Named } from "@orthoblock/core";

export interface Parameter extends Named {
  readonly default: number;
}

/** A family of matrices that can be asked for by name. */
export interface Family extends Named {
  readonly summary: string;
  readonly parameters: readonly Parameter[];
  /** @param values - One for each parameter, by its id. */
  make(values: Readonly<Record<string, number>>, seed: number): Matrix;
}

/** Takes the parameters in order, then the seed. */
type Generator = (...values: number[]) => Matrix;

/**
 * @param names - The id, then any aliases.
 * @param defaults - Every parameter of `generator` but the seed, in its order.
 */
export function family(
  names: string | readonly string[],
  generator: Generator,
  defaults: Readonly<Record<string, number>>,
  summary: string,
): Family {
  const [id, ...aliases] = [names].flat();
  const parameters = Object.entries(defaults).map(([key, value]) => ({ id: key, default: value }));
  const make: Family["make"] = (values, seed) =>
    generator(...parameters.map((each) => values[each.id]), seed);
  return { id, aliases, summary, parameters, make };
}
