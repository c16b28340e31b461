// What changes in a call whose rows are spread over ranks.
import { InputError, type Ranks, type Space, type SpreadSpace } from "@orthoblock/core";
import type { Iteration } from "@orthoblock/krylov";

interface RankOptions {
  readonly ranks?: Ranks;
}

/** The options that may differ from rank to rank. */
const PRIVATE_KEYS: readonly string[] = [
  "ranks",
  "preconditionerMatrix",
  "threads",
  "rows",
  "onReduction",
  "onIteration",
];

function ranksOf(options: RankOptions | undefined): Ranks | undefined {
  const ranks = options?.ranks;
  if (ranks === undefined || typeof ranks?.together === "function") return ranks;
  throw new InputError("ranks must come from world() of @orthoblock/mpi");
}

/** Runs a call. On ranks, an error that would leave the others waiting ends the job. */
export function together<T>(options: RankOptions | undefined, call: () => T): T {
  const ranks = ranksOf(options);
  return ranks ? ranks.together(call) : call();
}

/** As `together`, for an error that was caught in a call that can be suspended. */
export function rethrow(options: RankOptions | undefined, error: unknown): never {
  return together(options, () => {
    throw error;
  });
}

/** The options that must be the same on all ranks. */
export function sharedOptions(options: object): Record<string, unknown> {
  return Object.fromEntries(Object.entries(options).filter(([key]) => !PRIVATE_KEYS.includes(key)));
}

export function spreadOf(space: Space): SpreadSpace | undefined {
  return "ranks" in space ? (space as SpreadSpace) : undefined;
}

/** On ranks, a callback that stops the iteration on one of them stops it on all, one reduction later. */
export function stoppingTogether<Options extends { onIteration?(state: Iteration): void }>(
  space: Space,
  options: Options,
): Options {
  const spread = spreadOf(space);
  if (!spread) return options;
  return {
    ...options,
    onIteration(state: Iteration): void {
      let wanted = false;
      const stop = (): void => {
        wanted = true;
      };
      options.onIteration?.({ ...state, stop });
      if (spread.vote(wanted)) state.stop();
    },
  };
}

/** The 2-norm of the ranks' numbers. */
export function normOverRanks(space: Space, own: number): number {
  const all = spreadOf(space)?.ranks.gather(Float64Array.of(own)) ?? Float64Array.of(own);
  return Math.min(
    all.reduce((sum, norm) => Math.hypot(sum, norm)),
    Number.MAX_VALUE,
  );
}

/** Lets no rank go on before all are here. */
export function waitForRanks(space: Space): void {
  spreadOf(space)?.ranks.sum(new Float64Array(1));
}
