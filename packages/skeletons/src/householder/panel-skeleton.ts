import { InputError, type Method, papers, type Skeleton } from "@orthoblock/core";

export interface LeafOptions {
  /** Leaves of each panel's tree. By default they are sized for the cache. */
  readonly leaves?: number;
}

export interface AggregationOptions {
  /** Panels that are aggregated into one update of the far columns; 4 by default. */
  readonly panels?: number;
}

export interface PanelSkeleton<Options> extends Skeleton {
  /** The same method with these options changed. */
  with(options: Options): PanelSkeleton<Options>;
}

type AllOptions = LeafOptions & AggregationOptions;

/** Gives a skeleton its `with`. */
export function configurable<Options extends AllOptions>(
  make: (options: LeafOptions & Required<AggregationOptions>) => Skeleton,
  options: AllOptions = {},
): PanelSkeleton<Options> {
  const { leaves, panels = 4 } = options;
  for (const [name, count] of Object.entries({ leaves, panels })) {
    if (count === undefined || (Number.isInteger(count) && count >= 1)) continue;
    throw new InputError(`${name} must be a whole number of at least 1, got ${count}`);
  }
  return {
    ...make({ leaves, panels }),
    with: (changes) => configurable(make, { ...options, ...changes }),
  };
}

/** A skeleton of Section 5 of Ballard et al. Its reductions include the one that forms Q. */
export function described(id: string, alias: string, summary: string, reductions: string): Method {
  const stability = { lossOfOrthogonality: "u, if the muscle's is", holdsFor: "any κ" };
  return {
    id,
    aliases: [alias],
    facts: { summary, paper: papers.reconstruction, reductions, ...stability },
  };
}
