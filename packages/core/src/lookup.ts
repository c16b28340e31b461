import { InputError } from "./errors.js";

/** Anything that users pick by name. */
export interface Named {
  /** Kebab case. */
  readonly id: string;
  /** The papers' names for the same thing. */
  readonly aliases?: readonly string[];
}

/** No real name is longer; the cap keeps the search and the message short. */
const LONGEST_NAME: number = 60;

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
 * Finds an entry by id or alias, whatever the letter case, with `_` or a blank for `-`.
 *
 * @param kind - What the entries are, for the message: "muscle", "precision".
 * @throws InputError that suggests the nearest id.
 */
export function lookUp<T extends Named>(kind: string, name: string, entries: readonly T[]): T {
  const given = String(name).slice(0, LONGEST_NAME);
  const exact = entries.find((entry) => entry.id === given);
  if (exact) return exact;

  const wanted = canonical(given);
  const distances = entries.map(({ id, aliases = [] }) =>
    Math.min(...[id, ...aliases].map((known) => editDistance(wanted, canonical(known)))),
  );
  const least = Math.min(...distances);
  const nearest = entries[distances.indexOf(least)];
  if (least === 0) return nearest;
  throw new InputError(`unknown ${kind} ${JSON.stringify(given)}; did you mean "${nearest.id}"?`);
}
