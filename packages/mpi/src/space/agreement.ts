// Ranks that differ in an option or a size would wait for each other in different collectives.
import { gram, InputError, loadBlock, Small, type Space } from "@orthoblock/core";

type Values = Readonly<Record<string, unknown>>;

/** Fixed, so that the ranks can compare even if they have different numbers of values. */
const SLOTS: number = 16;

/** Methods count by their ids. Functions and data cannot be compared, and count only as present. */
function describe(value: unknown): string {
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  return "id" in value ? String(value.id) : "an object";
}

/** FNV-1a */
function hash(text: string): number {
  let word = 0x811c9dc5;
  for (let k = 0; k < text.length; k++) word = Math.imul(word ^ text.charCodeAt(k), 0x01000193);
  return word >>> 0;
}

/** Longer than any back end's vectors, and no multiple of them. */
const PROBE_ROWS: number = 67;

/** The bits of a small Gram matrix, which differ with the width of the vectors and with fused products. */
export function roundingOf(space: Space): number {
  const { arithmetic } = space;
  const X = Small.of(arithmetic, PROBE_ROWS, 4, (i, j) =>
    arithmetic.from((-1) ** (i * j) / (3 + i + 7 * j)),
  );
  const [G] = space.withLocal(PROBE_ROWS, (local) => local.reduce(gram(loadBlock(local, X))));
  return hash(G.data.join());
}

function defined(values: Values): [string, unknown][] {
  return Object.entries(values).filter(([, value]) => value !== undefined);
}

/** A few sums of hashes. Each name has its slot, so a difference points to it. */
export function fingerprints(values: Values): number[] {
  const slots = new Array<number>(SLOTS).fill(0);
  for (const [name, value] of defined(values))
    slots[hash(name) % SLOTS] += hash(`${name}=${describe(value)}`);
  return slots;
}

/** Throws on all ranks if any has other fingerprints than this one. */
export function checkAgreement(
  values: Values,
  fingerprintsOf: (rank: number) => Float64Array,
  { rank, size }: { readonly rank: number; readonly size: number },
): void {
  const own = fingerprintsOf(rank);
  for (let other = 0; other < size; other++) {
    const slot = fingerprintsOf(other).findIndex((word, k) => word !== own[k]);
    if (slot < 0) continue;
    const suspects = defined(values)
      .filter(([name]) => hash(name) % SLOTS === slot)
      .map(([name, value]) => `${name} (${describe(value)} here)`);
    const what = suspects.join(" or ") || "an option that is not set here";
    throw new InputError(`all ranks must make the same call, but rank ${other} differs in ${what}`);
  }
}
