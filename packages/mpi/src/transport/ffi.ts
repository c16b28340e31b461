// koffi is native code. It is loaded on first use, so that a bundle neither holds it nor needs it.
import { createRequire } from "node:module";
import { InputError } from "@orthoblock/core";
import type Koffi from "koffi";

let loaded: typeof Koffi | undefined;

function load(): typeof Koffi {
  try {
    return createRequire(import.meta.url ?? __filename)("koffi");
  } catch (error) {
    const [cause] = (error as Error).message.split("\n");
    throw new InputError(`MPI is called through koffi, so run "npm install koffi" (${cause})`);
  }
}

export function ffi(): typeof Koffi {
  loaded ??= load();
  return loaded;
}
