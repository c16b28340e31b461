import { InputError } from "./errors.js";

/** Anything that users pick by name. @internal */
export interface Named {
  /** Kebab case. */
  readonly id: string;
  /** The papers' names for the same thing. */
  readonly aliases?: readonly string[];
}

/** No real name is longer; the cap keeps the search and the message short. */
const LONGEST_NAME: number = 60;

/** More ids than this are not listed in a message. */
const MOST_LISTED: number = 30;

function canonical(name: string): string {
  return name.trim().toLowerCase().replace(/[_ ]/g, "-");
}

/** Edits from `a` to `b`, a swap of neighbours counting as one. */
function editDistance(a: string, b: string): number {
  const table = Array.from({ length: a.length + 1 }, (_, i) =>
    Array.from({ length: b.length + 1 }, (_, j) => i + j),
  );
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      table[i][j] = Math.min(
        table[i - 1][j] + 1,
        table[i][j - 1] + 1,
        table[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1),
        swapped ? table[i - 2][j - 2] + 1 : Number.POSITIVE_INFINITY,
      );
    }
  }
  return table[a.length][b.length];
}

/**
 * How far a known name is from the one given, if that could be meant for it: at most one letter
 * in three is wrong, or one name is the start or the end of the other. Otherwise infinite.
 */
function slip(given: string, known: string): number {
  const distance = editDistance(given, known);
  const [short, long] = given.length < known.length ? [given, known] : [known, given];
  const isPart = short.length >= 3 && (long.startsWith(short) || long.endsWith(short));
  return isPart || 3 * distance <= long.length ? distance : Number.POSITIVE_INFINITY;
}

/**
 * Finds an entry by id or alias, whatever the letter case, with `_` or a blank for `-`.
 *
 * @param kind - What the entries are, for the message: "muscle", "precision".
 * @throws InputError that suggests an id if one is near, and else lists them.
 * @internal
 */
export function lookUp<T extends Named>(kind: string, name: string, entries: readonly T[]): T {
  const given = String(name).slice(0, LONGEST_NAME);
  const exact = entries.find((entry) => entry.id === given);
  if (exact) return exact;

  const wanted = canonical(given);
  const distances = entries.map(({ id, aliases = [] }) =>
    Math.min(...[id, ...aliases].map((known) => slip(wanted, canonical(known)))),
  );
  const least = Math.min(...distances);
  const nearest = entries[distances.indexOf(least)];
  if (least === 0) return nearest;
  const unknown = `unknown ${kind} ${JSON.stringify(given)}`;
  if (Number.isFinite(least)) throw new InputError(`${unknown}; did you mean "${nearest.id}"?`);
  const ids = entries.map(({ id }) => id);
  const isListed = ids.length > 0 && ids.length <= MOST_LISTED;
  throw new InputError(isListed ? `${unknown}; use one of ${ids.join(", ")}` : unknown);
}
