// Which back end runs a call.
import { type Arithmetic, lookUp, type Named } from "@orthoblock/core";
import { hasKernels, requireKernels } from "@orthoblock/kernels";
import { whyNoWasm } from "@orthoblock/kernels/internal";
import { nativeAvailable } from "@orthoblock/native";

export type Backend = "auto" | "js" | "wasm" | "native";
export type ChosenBackend = Exclude<Backend, "auto">;

const backends: readonly Named[] = [{ id: "auto" }, { id: "js" }, { id: "wasm" }, { id: "native" }];

let hasWarned: boolean = false;

/** Size plays no part: on tiny problems the two tuned back ends are level, and native starts sooner. */
function fastestFor(arithmetic: Arithmetic): ChosenBackend {
  if (!hasKernels(arithmetic)) return "js";
  if (nativeAvailable()) return "native";
  const obstacle = whyNoWasm();
  if (obstacle === undefined) return "wasm";
  if (!hasWarned) {
    console.warn(
      `orthoblock runs on the slow back end js, because WebAssembly cannot start (${obstacle}). ` +
        "Name that back end to run without this warning.",
    );
  }
  hasWarned = true;
  return "js";
}

/** A back end that is named is never replaced by another. */
export function backendFor(arithmetic: Arithmetic, wanted: Backend | undefined): ChosenBackend {
  const { id } = lookUp("backend", wanted ?? "auto", backends);
  if (id === "wasm" || id === "native") requireKernels(arithmetic, id);
  return id === "auto" ? fastestFor(arithmetic) : (id as ChosenBackend);
}
