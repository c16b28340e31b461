import type { Cell } from "@orthoblock/stability";
import { NONE, type Settings } from "./settings.js";

/** A cell's methods. A null skeleton stands for the muscle alone. */
export type Pair = Pick<Cell, "skeleton" | "muscle">;

/** As many as a plot has colours. */
const MOST_CURVES: number = 8;

export function skeletonOrNull(id: string): string | null {
  return id === NONE ? null : id;
}

export function pairOf({ skeleton, muscle }: Pick<Settings, "skeleton" | "muscle">): Pair {
  return { skeleton: skeletonOrNull(skeleton), muscle };
}

/** The selected cell's column or row; of a long one, the stretch that holds the cell. */
export function comparedPairs(settings: Settings): Pair[] {
  const { compare, skeleton, muscle } = settings;
  const [ids, key] = [settings[compare], compare === "skeletons" ? "skeleton" : "muscle"] as const;
  const stretch = Math.floor(ids.indexOf(settings[key]) / MOST_CURVES) * MOST_CURVES;
  const first = Math.max(Math.min(stretch, ids.length - MOST_CURVES), 0);
  return ids.slice(first, first + MOST_CURVES).map((id) => pairOf({ skeleton, muscle, [key]: id }));
}
