// Finds and loads the addon, with no import that a bundler or a browser could stumble over.
import { InputError } from "@orthoblock/core";
import { environmentVariable, isGranted } from "@orthoblock/core/internal";
import type { Addon } from "./addon.js";
import { addonFile, hasAddonSupport, NEEDS_SYSTEM } from "./addon-file.js";
import { type InstructionSet, instructionSetsOf } from "./instruction-sets.js";
import { Spares } from "./spares.js";

/** What all native spaces of a JavaScript thread share. */
export interface Runtime {
  readonly addon: Addon;
  readonly instructionSets: readonly InstructionSet[];
  readonly spares: Spares;
}

const HOW_TO_BUILD: string = "With a C compiler, `orthoblock doctor --build` builds it";

/** The runtime, or why there is none. */
let started: Runtime | string | undefined;

function runtimeOf(addon: Addon): Runtime {
  return { addon, instructionSets: instructionSetsOf(addon), spares: new Spares(addon) };
}

function start(): Runtime | string {
  const modules = globalThis.process?.getBuiltinModule?.("module");
  if (!modules) return "it needs Node 20.16 or later";
  const chosen = environmentVariable("ORTHOBLOCK_NATIVE");
  if (chosen === "off") return "ORTHOBLOCK_NATIVE is off";
  if (!hasAddonSupport()) return NEEDS_SYSTEM;
  if (!isGranted({ name: "ffi" }) || !isGranted({ name: "read" })) {
    return "Deno needs --allow-ffi and --allow-read to load its addon";
  }
  const { resolve } = process.getBuiltinModule("path");
  const built = `../build/${addonFile()}`;
  // The last serves a program that was bundled and still has its node_modules.
  const places: ((load: NodeJS.Require) => string)[] = chosen
    ? [() => resolve(chosen)]
    : [() => built, (load) => resolve(load.resolve("@orthoblock/native/package.json"), built)];
  for (const place of places) {
    try {
      const load = modules.createRequire(import.meta.url ?? __filename);
      return runtimeOf(load(place(load)));
    } catch (error) {
      const { code, message } = error as { code?: string; message?: string };
      if (code !== "MODULE_NOT_FOUND")
        return `its addon does not load: ${message}. ${HOW_TO_BUILD}`;
    }
  }
  if (chosen) return `ORTHOBLOCK_NATIVE names ${chosen}, which does not exist`;
  return `its addon was not built. ${HOW_TO_BUILD}`;
}

/** The instruction sets that the native back end has here, fastest first; none if it is missing. */
export function nativeInstructionSets(): readonly InstructionSet[] {
  started ??= start();
  return typeof started === "string" ? [] : started.instructionSets;
}

/** Why the addon does not run here; nothing if it does. */
export function whyNoNative(): string | undefined {
  started ??= start();
  return typeof started === "string" ? started : undefined;
}

/** Whether the addon is built, and loads. */
export function nativeAvailable(): boolean {
  return nativeInstructionSets().length > 0;
}

/** The runtime, started on first use. */
export function runtime(): Runtime {
  started ??= start();
  if (typeof started !== "string") return started;
  throw new InputError(`the native back end is not available: ${started}. Or use auto or wasm`);
}
