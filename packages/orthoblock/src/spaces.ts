// Opens and closes the space of a call.
import { type Arithmetic, plainSpace, type Space } from "@orthoblock/core";
import { wasmSpace } from "@orthoblock/kernels";
import { nativeSpace } from "@orthoblock/native";
import { checkKeys } from "./input/options.js";
import { COMMON_KEYS, type CommonOptions, type Setting, settingOf } from "./setting.js";

/**
 * The space that `open` gives, or on ranks the one that those of all ranks make together.
 *
 * @param cols - Of the input, if all ranks must have as many.
 */
export function spreadOver(
  setting: Setting,
  open: (setting: Setting) => Space,
  cols?: number,
): Space {
  const { ranks, onReduction } = setting;
  if (!ranks) return open(setting);
  const agreed = { ...setting.agreed, "the number of columns": cols };
  return ranks.spread(open({ ...setting, onReduction: undefined }), { onReduction, agreed });
}

/** @param rows - Those that this process holds. */
export function openSpace(rows: number, setting: Setting, cols?: number): Space {
  const open = { js: plainSpace, wasm: wasmSpace, native: nativeSpace }[setting.backend];
  return spreadOver(setting, (own) => open(rows, own), cols);
}

/** Runs `work`, and gives the space's memory back whatever happens. */
export function closing<T>(space: Space, work: (space: Space) => T): T {
  try {
    return work(space);
  } finally {
    space.close();
  }
}

/** What the options `backend` and `precision` stand for. */
export interface Spaces {
  /** The real arithmetic. */
  readonly precision: Arithmetic;
  /** Opens a space in that precision, and in the field of `arithmetic`. The caller closes it. */
  openSpace(rows: number, options?: { arithmetic?: Arithmetic; threads?: number }): Space;
}

/**
 * The spaces that `qr` and `solve` would use with these options, for the packages' own calls.
 *
 * @example
 * const { precision, openSpace } = spacesFor({ backend: "js", precision: "float32" });
 * const cells = sweep({ matrices, muscles, precisions: [precision], openSpace });
 */
export function spacesFor(options: CommonOptions = {}): Spaces {
  checkKeys(options, COMMON_KEYS);
  return {
    precision: settingOf(options).arithmetic,
    openSpace: (rows, { arithmetic, threads = options.threads } = {}) =>
      openSpace(rows, settingOf({ ...options, threads }, arithmetic?.field)),
  };
}
