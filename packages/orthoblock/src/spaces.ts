import type { Arithmetic, Space } from "@orthoblock/core";
import { COMMON_KEYS, type CommonOptions, openSpace, settingOf } from "./backend.js";
import { checkKeys } from "./input/options.js";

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
