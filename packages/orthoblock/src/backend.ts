// Which back end runs a call.
import { type Arithmetic, lookUp, type Named } from "@orthoblock/core";
import { hasKernels, requireKernels, wasmAvailable } from "@orthoblock/kernels";
import { nativeAvailable } from "@orthoblock/native";

export type Backend = "auto" | "js" | "wasm" | "native";
export type ChosenBackend = Exclude<Backend, "auto">;

const backends: readonly Named[] = [{ id: "auto" }, { id: "js" }, { id: "wasm" }, { id: "native" }];

/** Size plays no part: on tiny problems the two tuned back ends are level, and native starts sooner. */
function fastestFor(arithmetic: Arithmetic): ChosenBackend {
  if (!hasKernels(arithmetic)) return "js";
  return nativeAvailable() ? "native" : wasmAvailable() ? "wasm" : "js";
}

/** A back end that is named is never replaced by another. */
export function backendFor(arithmetic: Arithmetic, wanted: Backend | undefined): ChosenBackend {
  const { id } = lookUp("backend", wanted ?? "auto", backends);
  if (id === "wasm" || id === "native") requireKernels(arithmetic, id);
  return id === "auto" ? fastestFor(arithmetic) : (id as ChosenBackend);
}
