/** The addon's file, which lies in a folder `build` beside the one that holds the JavaScript. */
export function addonFile(): string {
  return `orthoblock-${process.platform}-${process.arch}.node`;
}

export const NEEDS_SYSTEM: string = "it needs a 64-bit system with POSIX threads";

export function hasAddonSupport(): boolean {
  return process.platform !== "win32" && process.arch.includes("64");
}
