import { spawnSync } from "node:child_process";
import { float64 } from "@orthoblock/core";
import { convectionDiffusion, elasticBeam, helmholtz, rigidBodyModes } from "@orthoblock/gallery";
import { spaceOn } from "@orthoblock/kernels";
import { amgWith, classicalCoarsening, smoothedAggregation } from "@orthoblock/multigrid";
import { complex } from "@orthoblock/precision";
import { describeIf } from "test-support";
import { describe, expect, it } from "vitest";
import { MULTIGRID_ROUTINES } from "../../kernels/src/table/multigrid.js";
import { ROUTINES } from "../../kernels/src/table/routines.js";
import { closing, Draws } from "../../kernels/test/draws.js";
import { arithmetics } from "../../kernels/test/support.js";
import { workload } from "../../kernels/test/workload.js";
import { columnNorms } from "../../orthoblock/src/lstsq/column-norms.js";
import { nativeInstructionSets } from "../src/index.js";
import { NativeMachine } from "../src/machine.js";
import { kernelSuite } from "./kernel-suite.js";
import { remoteRuntime } from "./remote.js";

const [set] = nativeInstructionSets();
const probe = ["-fsanitize=address", "-x", "c", "-", "-o", "/dev/null"];
const found = set && spawnSync("gcc", probe, { input: "int main(void) {}" }).status === 0;

const SET_UP_ROUTINES: string[] = [...Object.keys(MULTIGRID_ROUTINES), "addColumnSquares"];
const tampered: Set<string> = new Set();

function throwsInvalid(call: () => void): boolean {
  try {
    call();
    return false;
  } catch (error) {
    if (error.code !== "EINVAL") throw error;
    return true;
  }
}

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
    return throwsInvalid(() => call(changed));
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

  it.each([
    ["aggregation", convectionDiffusion(7, 2), { coarsening: smoothedAggregation() }],
    ["classical coarsening", convectionDiffusion(7, 2), { coarsening: classicalCoarsening() }],
    ["a complex matrix", helmholtz(7, 2, 1, 0.1), {}],
    ["nodes of several unknowns", elasticBeam(1), { nearNullSpace: rigidBodyModes(1) }],
  ])("no wrong number, index or length leaves the arrays in the set-up for %s", (_, A, options) => {
    const { addon, ...rest } = runtime();
    const draws = new Draws(6);
    const refusals = new Map<string, boolean[]>();
    const careless = {
      perform(...arrays) {
        const name = Object.keys(ROUTINES)[arrays[0][0]];
        if (SET_UP_ROUTINES.includes(name)) {
          const outcomes = refusals.get(name) ?? [];
          refusals.set(name, outcomes);
          tampered.add(name);
          for (const [k, array] of arrays.entries()) {
            const rehearse = (changed) =>
              addon.perform(...arrays.with(k, changed).map((each) => each.slice()));
            // The first word names the routine, and the others must stay with it.
            const keeping = (changed) => rehearse(k === 0 ? changed.fill(array[0], 0, 1) : changed);
            const draw = k === 0 || array instanceof Int32Array ? 12 : 2;
            for (let n = 0; n < draw && array.length > 0; n++)
              outcomes.push(isRefused(draws, array, keeping));
            for (const length of [0, array.length >> 1, array.length - 1])
              outcomes.push(throwsInvalid(() => rehearse(array.subarray(0, length))));
          }
        }
        addon.perform(...arrays);
      },
    };
    const machine = new NativeMachine({ ...rest, addon: careless }, set);
    const arithmetic = A.field === "complex" ? complex(float64) : float64;
    closing(spaceOn(machine, A.rows, { arithmetic }), (space) => {
      columnNorms(space, A, 0);
      amgWith({ ...options, coarsestRows: 20 }).build(space, A);
    });
    for (const [name, outcomes] of refusals) expect(new Set(outcomes).size, name).toBe(2);
  });

  it("has tampered with every routine of those set-ups", () =>
    expect([...tampered].sort()).toEqual([...SET_UP_ROUTINES].sort()));
});
