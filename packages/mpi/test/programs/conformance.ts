import { float64, plainSpace } from "@orthoblock/core";
import { hasKernels, wasmSpace } from "@orthoblock/kernels";
import { world } from "@orthoblock/mpi";
import { nativeAvailable, nativeSpace } from "@orthoblock/native";
import { bfloat16, complex, doubleDouble, float32 } from "@orthoblock/precision";
import { checkMuscle, checkSkeleton } from "@orthoblock/stability";
import { methods } from "orthoblock";
import { report, unevenShare } from "./support.js";

const ranks = world();
// One number of ranks keeps to WebAssembly.
const fast = nativeAvailable() && ranks.size !== 2 ? nativeSpace : wasmSpace;
function open(rows, options) {
  const [from, to] = unevenShare(rows, ranks);
  const local = hasKernels(options.arithmetic) ? fast : plainSpace;
  return ranks.spread(local(to - from, options));
}

// Every method meets all its inputs in float64 on three ranks. The other arithmetics and the pairs
// are dealt out among the numbers of ranks.
const others = [float32, complex(float64), doubleDouble, bfloat16, complex(doubleDouble)];
const { muscles, skeletons } = methods;
const settingFor = (k) => ({
  backends: [open],
  arithmetics: [ranks.size === 3 ? float64 : others[(k + ranks.size) % others.length]],
});
const partners = (k) =>
  [0, 1].map((each) => muscles[(8 * k + 4 * each + ranks.size) % muscles.length]);
const failures = [
  ...muscles.flatMap((muscle, k) => checkMuscle(muscle, settingFor(k))),
  ...skeletons.flatMap((skeleton, k) => [
    ...checkSkeleton(skeleton, { ...settingFor(k), quick: ranks.size !== 3 }),
    ...checkSkeleton(skeleton, {
      backends: [open],
      arithmetics: [float64],
      muscles: partners(k),
      quick: true,
    }),
  ]),
];
const probe = open(4, { arithmetic: float64 });
probe.close();
report(ranks, { failures, backend: probe.backend });
