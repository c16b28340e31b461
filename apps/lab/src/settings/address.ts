// The settings as the fragment of an address, which a browser never sends anywhere.
import { quoted, type Reading, readSettings } from "./read.js";
import { DEFAULTS, type Settings } from "./settings.js";

/** Links outlive releases: raise this when a key is renamed or changes its meaning. */
const VERSION: string = "1";

/** Defaults are written too, so that a link keeps its view when they change. */
export function toAddress(settings: Settings): string {
  const entries = Object.entries({ version: VERSION, ...settings })
    .map(([key, value]) => [key, String(value)])
    .filter(([, text]) => text !== "");
  // These three are legal in a value, and much easier to read as they are.
  return `#${String(new URLSearchParams(entries)).replace(/%(2C|3A|3D)/g, decodeURIComponent)}`;
}

/** What is missing or wrong takes its default. */
export function fromAddress(fragment: string): Reading {
  const { version, ...texts } = Object.fromEntries(new URLSearchParams(fragment.slice(1)));
  if (version === VERSION || fragment.length <= 1) return readSettings(DEFAULTS, texts);
  const found = version === undefined ? "no version" : `version ${quoted(version)}`;
  return { settings: DEFAULTS, faults: [`it has ${found}, and this lab reads version ${VERSION}`] };
}
