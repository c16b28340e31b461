import type { Source, Upload } from "../jobs/api.js";
import type { RequestOf } from "../jobs/catalogue.js";
import type { Use } from "../settings/limits.js";
import { comparedPairs, pairOf, skeletonOrNull } from "../settings/pairs.js";
import { FILE, type Settings } from "../settings/settings.js";

/** The jobs whose results the page shows. */
export type Panel = "heatMap" | "picture" | "kappa" | "convergence";

export type Requests = { readonly [Name in Panel]: RequestOf<Name> };

/** The size of the κ-plot's matrices: small, but with at least three whole blocks. */
export function kappaShape(blockSize: number): { rows: number; cols: number } {
  const cols = blockSize * Math.max(Math.ceil(32 / blockSize), 3);
  return { rows: Math.max(100, 2 * cols), cols };
}

function sourceOf(settings: Settings, use: Use, upload: Upload | undefined): Source {
  if (settings[use] !== FILE) return { gallery: settings[use] };
  return upload?.name === settings.file ? upload : { name: settings.file };
}

/** Each request has only what its job reads, so that a change reruns no more than it must. */
export function requestsOf(settings: Settings, upload: Upload | undefined): Requests {
  const { precision, blockSize, muscles, solver, preconditioner, restart, iterations } = settings;
  const [conditions, pairs] = [{ precision, blockSize }, comparedPairs(settings)];
  const source = sourceOf(settings, "matrix", upload);
  return {
    heatMap: { ...conditions, source, skeletons: settings.skeletons.map(skeletonOrNull), muscles },
    picture: { ...conditions, source, ...pairOf(settings) },
    kappa: { ...conditions, pairs, ...kappaShape(blockSize) },
    convergence: {
      ...conditions,
      ...{ pairs, solver, preconditioner, restart, iterations },
      source: sourceOf(settings, "system", upload),
    },
  };
}

/** Compares by value, but for a file's contents: those are the same only if they are one object. */
export function isSameRequest(a: unknown, b: unknown): boolean {
  if (typeof a !== "object" || typeof b !== "object" || !a || !b) return a === b;
  const keys = new Set([...Object.keys(a), ...Object.keys(b)]);
  return [...keys].every((key) =>
    (key === "contents" ? Object.is : isSameRequest)(Reflect.get(a, key), Reflect.get(b, key)),
  );
}
