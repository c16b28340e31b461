import type { Use } from "../settings/limits.js";
import { FILE, type Settings } from "../settings/settings.js";

export function twoDigits(value: number): string {
  if (!Number.isFinite(value)) return "∞";
  return value === 0 ? "0" : value.toExponential(1).replace("+", "");
}

export function matrixName(settings: Settings, use: Use): string {
  return settings[use] === FILE ? settings.file : settings[use].split(":")[0];
}

/** The parts that are known, in a line. */
export function joined(...parts: (string | undefined)[]): string {
  return parts.filter(Boolean).join(" · ");
}
