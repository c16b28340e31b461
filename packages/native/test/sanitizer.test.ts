import { spawnSync } from "node:child_process";
import { spaceOn } from "@orthoblock/kernels";
import { describeIf } from "test-support";
import { describe, expect, it } from "vitest";
import { ROUTINES } from "../../kernels/src/table/routines.js";
import { closing, Draws } from "../../kernels/test/draws.js";
import { arithmetics } from "../../kernels/test/support.js";
import { workload } from "../../kernels/test/workload.js";
import { nativeInstructionSets } from "../src/index.js";
import { NativeMachine } from "../src/machine.js";
import { kernelSuite } from "./kernel-suite.js";
import { remoteRuntime } from "./remote.js";

const [set] = nativeInstructionSets();
const probe = ["-fsanitize=address", "-x", "c", "-", "-o", "/dev/null"];
const found = set && spawnSync("gcc", probe, { input: "int main(void) {}" }).status === 0;

describeIf(found, "gcc has no AddressSanitizer", "under AddressSanitizer", () => {
  // Without optimization no access is merged or dropped, and it compiles in a quarter of the time.
  const flags = ["-fsanitize=address", "-O0"];
  const instructionSets = [...new Set([set, "portable"])];
  const runtime = remoteRuntime({ compiler: "gcc", instructionSets, flags, linkFlags: [] });

  describe("kernels", () => kernelSuite(runtime, set));

  /** Calls `call` with one entry of `array` changed, and says whether that was refused. */
  function isRefused(draws: Draws, array: Float64Array | Int32Array, call: (changed) => void) {
    const changed = array.slice();
    const at = draws.below(array.length);
    const near = [-8, -1, 1, 8, 64, array[at]].map((step) => array[at] + step);
    const values = [...near, 0, 1, 2, 3, draws.below(18), -1, 0.5, NaN, 2 ** 31, 2 ** 40, 2 ** 64];
    changed[at] = values[draws.below(values.length)];
    try {
      call(changed);
      return false;
    } catch (error) {
      if (error.code !== "EINVAL") throw error;
      return true;
    }
  }

  it.each(arithmetics)("no wrong word or index leaves the arrays in $id", (arithmetic) => {
    const { addon, ...rest } = runtime();
    const draws = new Draws(5);
    const outcomes: boolean[] = [];
    const tamper = (array, call) => {
      for (let k = 0; k < 40; k++) outcomes.push(isRefused(draws, array, call));
    };
    const [RUN, PLAN, FILL, FREE] = ["runPasses", "planSparse", "fillSparse", "freeSparse"].map(
      (name) => Object.keys(ROUTINES).indexOf(name),
    );
    /** Makes a call on copies, and frees what it has planned. */
    const rehearse = (...arrays) => {
      const [words, ...rest] = arrays.map((array) => array.slice());
      addon.perform(words, ...rest);
      if (words[0] === PLAN) addon.perform(Float64Array.of(FREE, words[1], 1, words.at(-2)));
    };
    const careless = {
      perform(...arrays) {
        const changed = { [RUN]: [1], [PLAN]: [0, 1, 2], [FILL]: [1, 2] }[arrays[0][0]] ?? [];
        for (const k of changed) tamper(arrays[k], (array) => rehearse(...arrays.with(k, array)));
        addon.perform(...arrays);
      },
    };
    const machine = new NativeMachine({ ...rest, addon: careless }, set);
    closing(spaceOn(machine, 2011, { arithmetic }), workload);
    const refused = outcomes.filter(Boolean).length / outcomes.length;
    expect(refused).toBeGreaterThan(0.3);
    expect(refused).toBeLessThan(0.9);
  });
});
